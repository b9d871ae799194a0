package screen

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"treadle/cmd/treadle/internal/face"
	"treadle/firmware/remote"
)

const (
	leastClicks   = 48 // across a linear range
	clicksADecade = 40
)

// knob is the page on which turning changes a value, and is heard at once.
type knob struct {
	menu *menu
	remote.Param
}

func (k knob) value() any      { return k.menu.values.Values[k.Name] }
func (k knob) reading() string { return spell(k.value(), k.Unit) }

// label leaves out the block and the unit, which are shown beside it.
func (k knob) label() string {
	_, name, _ := strings.Cut(k.Name, ".")
	words := strings.Split(name, "_")
	if k.Unit != "" && len(words) > 1 {
		words = words[:len(words)-1]
	}
	return strings.Join(words, " ")
}

func spell(value any, unit string) string {
	switch value := value.(type) {
	case nil:
		return ""
	case bool:
		return map[bool]string{true: "on", false: "off"}[value]
	case float64:
		return strings.TrimSpace(strconv.FormatFloat(rounded(value, 4), 'f', -1, 64) + " " + unit)
	}
	return fmt.Sprint(value)
}

func rounded(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return x + 0 // never -0
}

// take flips a switch, and opens any other value for turning.
func (k knob) take() error {
	if on, is := k.value().(bool); is {
		return k.set(!on)
	}
	k.menu.open(k)
	return nil
}

func (k knob) set(value any) error {
	if err := k.menu.pedal.ask(remote.Request{Op: "set", Set: []string{fmt.Sprint(k.Name, "=", value)}}, nil); err != nil {
		return err
	}
	k.menu.values.Values[k.Name] = value
	return nil
}

func (k knob) press() error { return k.menu.back() }

func (k knob) turn(by int) error {
	if number, is := k.value().(float64); is {
		return k.set(step(k.Param, number, by))
	}
	return k.set(k.Choices[max(min(k.choice()+by, len(k.Choices)-1), 0)])
}

func (k knob) choice() int { return slices.Index(k.Choices, fmt.Sprint(k.value())) }

// step goes to the next mark up or down. The marks are round numbers, or equal ratios on a log taper.
func step(p remote.Param, from float64, by int) float64 {
	// A value that was rounded still counts as on its mark.
	next := func(mark float64) float64 { return float64(by) * (math.Floor(float64(by)*mark+0.2) + 1) }
	var to float64
	if p.Taper == "log" {
		marks := float64(clicksADecade)
		if *p.Max < 10**p.Min {
			marks *= 2
		}
		to = rounded(math.Pow(10, next(marks*math.Log10(from))/marks), 3)
	} else {
		most := (*p.Max - *p.Min) / leastClicks
		size := math.Pow(10, math.Floor(math.Log10(most)))
		if 5*size <= most {
			size *= 5
		} else if 2*size <= most {
			size *= 2
		}
		to = rounded(size*next(from/size), 6)
	}
	return max(min(to, *p.Max), *p.Min)
}

func (k knob) card() *face.Card {
	level := float64(k.choice()+1) / float64(max(len(k.Choices), 1))
	if number, is := k.value().(float64); is && k.Taper == "log" {
		level = math.Log(number / *k.Min) / math.Log(*k.Max / *k.Min)
	} else if is {
		level = (number - *k.Min) / (*k.Max - *k.Min)
	}
	return &face.Card{Title: k.Block + " " + k.label(), Text: k.reading(), Gauge: true, Level: level, Live: true}
}
