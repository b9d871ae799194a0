package params

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"treadle/dsp/pedalboard"
	"treadle/firmware/internal/words"
)

// Param is one row of the table. Its values are float64, bool or string.
type Param struct {
	Name, Unit, Help string
	Default          any
	Min, Max         float64           // of a number
	Log              bool              // a number's taper: equal turns give equal ratios
	Choices          []string          // of a string that is not a text
	Board            *pedalboard.Param // nil for the firmware's own

	get         func(*Settings) any
	set         func(*Settings, any)
	matters     func(*Settings) bool // nil for always
	performance bool
}

func declare[T any](name string, field func(*Settings) *T, initial T, help string) *Param {
	return &Param{
		Name: name, Default: initial, Help: help,
		get: func(s *Settings) any { return *field(s) },
		set: func(s *Settings, value any) { *field(s) = value.(T) },
	}
}

func number(name string, field func(*Settings) *float64, least, most, initial float64, unit, help string) *Param {
	p := declare(name, field, initial, help)
	p.Min, p.Max, p.Unit = least, most, unit
	return p
}

func choice(name string, field func(*Settings) *string, initial string, choices []string, help string) *Param {
	p := declare(name, field, initial, help)
	p.Choices = choices
	return p
}

// kept puts a parameter outside any preset.
func (p *Param) kept() *Param {
	p.performance = true
	return p
}

func (p *Param) log() *Param {
	p.Log = true
	return p
}

func (p *Param) when(matters func(*Settings) bool) *Param {
	p.matters = matters
	return p
}

// Defaults has every parameter at its default.
func Defaults() Settings { return defaults() }

var defaults = sync.OnceValue(func() Settings {
	s := Settings{Kept: pedalboard.Defaults()}
	s.Sound = s.Kept
	for _, p := range Table {
		if p.Board == nil {
			p.Set(&s, p.Default)
		}
	}
	return s
})

// Names lists the table.
func Names() []string {
	names := make([]string, len(Table))
	for i, p := range Table {
		names[i] = p.Name
	}
	return names
}

// Find returns a parameter by its name in any letter case.
func Find(name string) (*Param, error) {
	folded := words.Fold(name)
	for _, p := range Table {
		if p.Name == folded {
			return p, nil
		}
	}
	return nil, fmt.Errorf("unknown parameter %q; did you mean %s?", words.Clip(name), words.Nearest(name, Names()))
}

// Assignment reads NAME=VALUE.
func Assignment(text string) (*Param, any, error) {
	name, typed, ok := strings.Cut(text, "=")
	if !ok {
		return nil, nil, fmt.Errorf("%q is not NAME=VALUE, such as wah.q=6", words.Clip(text))
	}
	p, err := Find(name)
	if err != nil {
		return nil, nil, err
	}
	value, err := p.Parse(typed)
	return p, value, err
}

// Get returns the parameter's value.
func (p *Param) Get(s *Settings) any { return p.get(s) }

// Set stores a value that Parse, At or Get returned.
func (p *Param) Set(s *Settings, value any) { p.set(s, value) }

// InPreset is false for the parameters that belong to the performance.
func (p *Param) InPreset() bool { return !p.performance }

// IsNumber is false for switches, choices and texts.
func (p *Param) IsNumber() bool { return p.Min < p.Max }

// Matters reports whether the parameter can be heard with the chosen model and sources.
func (p *Param) Matters(s *Settings) bool {
	return p.matters == nil || p.matters(s)
}

// Range says which values the parameter takes.
func (p *Param) Range() string {
	switch {
	case p.IsText():
		return p.textRange()
	case p.ofAssign("heel", "toe"):
		return "the target's range"
	case p.IsNumber():
		return strings.TrimSpace(fmt.Sprintf("%g to %g %s", p.Min, p.Max, p.Unit))
	case p.Choices != nil:
		return strings.Join(p.Choices, ", ")
	}
	return "true, false"
}

// Parse reads a value, and refuses one out of range.
func (p *Param) Parse(text string) (any, error) {
	switch {
	case p.IsText():
		return p.parseText(text)
	case p.IsNumber():
		n, err := words.Number(text)
		if err != nil {
			return nil, fmt.Errorf("%s: %w; it takes %s", p.Name, err, p.Range())
		}
		if n < p.Min || n > p.Max {
			return nil, fmt.Errorf("%s: %g is out of range; it takes %s", p.Name, n, p.Range())
		}
		return n, nil
	case p.Choices != nil:
		name := words.Fold(text)
		if on, err := words.Switch(name); err == nil && !on {
			name = "off"
		}
		if !slices.Contains(p.Choices, name) {
			return nil, fmt.Errorf("%s: %q is not a choice; it takes %s", p.Name, words.Clip(text), p.Range())
		}
		return name, nil
	}
	on, err := words.Switch(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", p.Name, err)
	}
	return on, nil
}

// Text writes a value so that Parse reads it back exactly.
func Text(value any) string {
	if n, ok := value.(float64); ok {
		return strconv.FormatFloat(n, 'f', -1, 64)
	}
	return fmt.Sprint(value)
}

// At is the value at a control's travel, 0 to 1.
func (p *Param) At(travel float64) any {
	travel = min(max(travel, 0), 1)
	switch {
	case p.Choices != nil:
		return p.Choices[min(int(travel*float64(len(p.Choices))), len(p.Choices)-1)]
	case p.IsText():
		return p.Default
	case !p.IsNumber():
		return travel >= 0.5
	case p.Name == "position":
		return travel
	}
	n := p.Min + travel*(p.Max-p.Min)
	if p.Log {
		n = p.Min * math.Pow(p.Max/p.Min, travel)
	}
	// Four decimals are finer than any pot, and readable in a preset file. Adding 0 turns -0 into it.
	return min(max(math.Round(n*1e4)/1e4, p.Min), p.Max) + 0
}

// Travel is where a control stands for a value. It undoes At.
func (p *Param) Travel(value any) float64 {
	switch v := value.(type) {
	case string:
		if p.IsText() {
			return 0
		}
		return (float64(slices.Index(p.Choices, v)) + 0.5) / float64(len(p.Choices))
	case float64:
		if p.Log {
			return math.Log(v/p.Min) / math.Log(p.Max/p.Min)
		}
		return (v - p.Min) / (p.Max - p.Min)
	}
	if value == true {
		return 1
	}
	return 0
}
