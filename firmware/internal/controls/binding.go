// Package controls is what a MIDI controller's messages mean: bindings, learning
// them, calibration and tempo. Time is always a value handed in.
package controls

import (
	"fmt"
	"slices"

	"treadle/firmware/internal/params"
	"treadle/firmware/internal/words"
)

// The actions: targets that are done rather than set.
const (
	Tap      = "tap"
	Tuner    = "tuner"
	Next     = "preset.next"
	Previous = "preset.previous"
	Save     = "save"
)

var actions = []string{Tap, Tuner, Next, Previous, Save}

// The kinds of switch.
const (
	Follow = "follow" // 64 and up is on
	Press  = "press"  // toggles on 64 and up
	Any    = "any"    // toggles on every message
)

// NoFine is the Fine of a 7-bit binding.
const NoFine = -1

// Target is a parameter or an action.
type Target struct {
	Name  string
	Param *params.Param // nil for an action
}

// FindTarget returns a target by its name in any letter case.
func FindTarget(name string) (Target, error) {
	if folded := words.Fold(name); slices.Contains(actions, folded) {
		return Target{Name: folded}, nil
	}
	if p, err := params.Find(name); err == nil {
		return Target{p.Name, p}, nil
	}
	nearest := words.Nearest(name, append(params.Names(), actions...))
	return Target{}, fmt.Errorf("%q is neither a parameter nor an action; did you mean %s?", words.Clip(name), nearest)
}

// Latches is false for an action that has no on and off.
func (t Target) Latches() bool { return t.Param != nil || t.Name == Tuner }

// Ends is what a pedal sends at its heel and its toe. Heel above toe reverses it.
type Ends struct{ Heel, Toe float64 }

// Travel is how far a reading is from heel to toe, 0 to 1.
func (e Ends) Travel(reading float64) float64 {
	return min(max((reading-e.Heel)/(e.Toe-e.Heel), 0), 1)
}

var fullTravel = Ends{0, 127}

// Binding ties one controller number to a target.
type Binding struct {
	CC, Fine int
	Channel  int // 0 leaves it to the map
	Target
	Ends
	Min, Max any    // the parameter's values at the ends; nil for its whole range
	Mode     string // the mode that moving this control selects, if any
	Switch   string // empty for a pedal or a knob
}

func newBinding(cc int, target Target) Binding {
	b := Binding{CC: cc, Fine: NoFine, Target: target, Ends: fullTravel}
	if target.Param == nil {
		if b.Switch = Press; target.Latches() {
			b.Switch = Follow
		}
	}
	return b
}

// span is the part of the parameter's travel that the binding covers.
func (b *Binding) span() (low, high float64) {
	if low, high = 0, 1; b.Min != nil {
		low = b.Param.Travel(b.Min)
	}
	if b.Max != nil {
		high = b.Param.Travel(b.Max)
	}
	return low, high
}

// Value is the parameter's value at a travel.
func (b *Binding) Value(travel float64) any {
	low, high := b.span()
	return b.Param.At(low + travel*(high-low))
}

// Toggled is the value that a stomp leads to from now: the other end of the
// binding's range, or the next of a list of choices.
func (b *Binding) Toggled(now any) any {
	if choices := b.Param.Choices; choices != nil && b.Min == nil && b.Max == nil {
		return choices[(slices.Index(choices, now.(string))+1)%len(choices)]
	}
	low, high := b.span()
	if (Ends{low, high}).Travel(b.Param.Travel(now)) >= 0.5 {
		return b.Value(0)
	}
	return b.Value(1)
}

// String describes the binding to a player.
func (b Binding) String() string {
	control := fmt.Sprintf("CC%d", b.CC)
	if b.Fine != NoFine {
		control += fmt.Sprintf(" with CC%d", b.Fine)
	}
	if b.Channel != 0 {
		control += fmt.Sprintf(" on channel %d", b.Channel)
	}
	if b.Switch != "" {
		control += fmt.Sprintf(", as switch = %q,", b.Switch)
	}
	return control + " works " + b.Name
}
