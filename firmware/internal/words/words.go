// Package words reads numbers, switches and names as people type them, on the
// command line and in settings files alike.
package words

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

var (
	decimal      = regexp.MustCompile(`^[+-]?(\d+(_\d+)*\.?\d*|\.\d+)([eE][+-]?\d+)?$`)
	prefixed     = regexp.MustCompile(`^0[xob][0-9a-fA-F_]+$`)
	decimalComma = regexp.MustCompile(`^[+-]?\d*,\d+$`)
)

// Number reads a finite number.
func Number(text string) (float64, error) {
	text = strings.TrimSpace(text)
	// Word processors turn a hyphen into U+2212, which has no other meaning.
	plain := strings.Replace(text, "\u2212", "-", 1)
	switch {
	case decimal.MatchString(plain):
		if n, err := strconv.ParseFloat(strings.ReplaceAll(plain, "_", ""), 64); err == nil {
			return n, nil
		}
	case prefixed.MatchString(plain):
		if n, err := strconv.ParseInt(plain, 0, 64); err == nil {
			return float64(n), nil
		}
	case decimalComma.MatchString(plain):
		return 0, fmt.Errorf("%s has a comma: write decimals with a point, and thousands with nothing", Clip(text))
	}
	return 0, fmt.Errorf("%q is not a number", Clip(text))
}

// Whole reads a whole number.
func Whole(text string) (int, error) {
	n, err := Number(text)
	if err != nil {
		return 0, err
	}
	if n != math.Trunc(n) {
		return 0, fmt.Errorf("%s is not a whole number", Clip(text))
	}
	if math.Abs(n) > math.MaxInt32 {
		return 0, fmt.Errorf("%s is too large", Clip(text))
	}
	return int(n), nil
}

// Switch reads on or off.
func Switch(text string) (bool, error) {
	switch Fold(text) {
	case "true", "on", "yes", "1":
		return true, nil
	case "false", "off", "no", "0":
		return false, nil
	}
	return false, fmt.Errorf("%q is neither on nor off", Clip(text))
}

// Fold is the form in which names are compared.
func Fold(name string) string {
	return strings.ToLower(strings.TrimSpace(name))
}

// Clip shortens a user's text for a message.
func Clip(text string) string {
	const most = 80
	if len(text) <= most {
		return text
	}
	return strings.ToValidUTF8(text[:most], "") + "..."
}

// Count writes a number of things, such as "1 file" or "2 files".
func Count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}

// Nearest returns the name that a mistyped one most likely meant.
func Nearest(typed string, names []string) string {
	typed = Fold(Clip(typed))
	best, least := "", math.MaxInt
	for _, name := range names {
		folded := Fold(name)
		distance := 4 * levenshtein.ComputeDistance(typed, folded)
		// A name with its unit or its block left off is closer than its length suggests.
		if typed != "" && (strings.HasPrefix(folded, typed) || strings.HasSuffix(folded, "."+typed)) {
			distance = min(distance, 3)
		}
		if distance < least {
			best, least = name, distance
		}
	}
	return best
}

// AtKey marks an error with the settings key that caused it, so that the
// settings reader can add the line.
func AtKey(key string, err error) error {
	if err == nil {
		return nil
	}
	return keyError{err, key}
}

type keyError struct {
	error
	key string
}

func (e keyError) Key() string { return e.key }

// Quote writes text as a TOML string.
func Quote(text string) string {
	var out bytes.Buffer
	// Every JSON string is a TOML basic string.
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // a string always encodes
	return strings.TrimSpace(out.String())
}
