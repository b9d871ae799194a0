package config

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// field is one of Values, read and written as people type it.
type field interface {
	// String is "" for zero.
	String() string
	set(typed string) error
	// take copies a flag's value unchecked: whoever uses it has a better complaint.
	take(from field)
	describe(*Setting)
}

type number struct {
	at          *int
	least, most int
}

func (n number) String() string {
	if *n.at == 0 {
		return ""
	}
	return strconv.Itoa(*n.at)
}

func (n number) set(typed string) error {
	value, err := strconv.Atoi(typed)
	if err != nil || value < n.least || value > n.most {
		return fmt.Errorf("takes a whole number from %d to %d", n.least, n.most)
	}
	*n.at = value
	return nil
}

func (n number) take(from field) { *n.at = *from.(number).at }

func (n number) describe(s *Setting) { s.Type, s.Min, s.Max = "number", &n.least, &n.most }

type inputs struct{ at *[]int }

func (in inputs) String() string {
	var words []string
	for _, n := range *in.at {
		words = append(words, strconv.Itoa(n))
	}
	return strings.Join(words, ",")
}

func (in inputs) set(typed string) error {
	words := strings.Split(typed, ",")
	list := make([]int, len(words))
	for i, word := range words {
		if err := (number{&list[i], 1, 64}).set(strings.TrimSpace(word)); err != nil || i >= 2 {
			return errors.New("takes an input from 1 to 64, or two such as 1,2 for stereo")
		}
	}
	*in.at = list
	return nil
}

func (in inputs) take(from field) { *in.at = *from.(inputs).at }

func (inputs) describe(s *Setting) { s.Type = "text" }

type text struct {
	at *string
	// empty is the word for no name, by which a stored setting undoes the profile's.
	empty string
}

func (t text) String() string { return *t.at }

func (t text) set(typed string) error {
	const longest = 200
	if len(typed) > longest || !utf8.ValidString(typed) || strings.ContainsFunc(typed, unicode.IsControl) {
		return fmt.Errorf("takes one line of up to %d letters", longest)
	}
	t.take(text{at: &typed})
	return nil
}

func (t text) take(from field) {
	if *t.at = from.String(); strings.EqualFold(*t.at, t.empty) {
		*t.at = ""
	}
}

func (t text) describe(s *Setting) {
	if s.Type = "text"; t.empty != "" {
		s.Choices = append([]string{t.empty}, s.Choices...)
	}
}

// choice is a text that must be one of a few words.
type choice struct {
	text
	words []string
}

func (c choice) set(typed string) error {
	if typed = strings.ToLower(typed); typed != c.empty && !slices.Contains(c.words, typed) {
		return fmt.Errorf("takes %s or %s", strings.Join(c.words, ", "), c.empty)
	}
	return c.text.set(typed)
}

func (c choice) describe(s *Setting) {
	c.text.describe(s)
	s.Type = "choice"
}

type toggle struct{ at *bool }

func (t toggle) String() string {
	if *t.at {
		return "true"
	}
	return ""
}

func (t toggle) set(typed string) error {
	switch strings.ToLower(typed) {
	case "true", "on", "yes", "1":
		*t.at = true
	case "false", "off", "no", "0":
		*t.at = false
	default:
		return errors.New("takes true or false")
	}
	return nil
}

func (t toggle) take(from field) { *t.at = *from.(toggle).at }

func (toggle) describe(s *Setting) { s.Type = "switch" }
