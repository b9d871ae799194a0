// Package controls is what a MIDI controller's messages mean: bindings, learning
// them, calibration and tempo. Time is always a value handed in.
package controls

import (
	"cmp"
	"fmt"
	"slices"

	"treadle/midi"
)

// The kinds of switch.
const (
	Follow = "follow" // 64 and up is on
	Press  = "press"  // toggles on 64 and up
	Any    = "any"    // toggles on every message
)

// What a binding has for a number that it does not use.
const (
	NoFine   = -1 // the Fine of a 7-bit binding
	AnyValue = -1 // the Only of a binding that hears every value
)

// Ends is what a pedal sends at its heel and its toe. Heel above toe reverses it.
type Ends struct{ Heel, Toe float64 }

// Travel is how far a reading is from heel to toe, 0 to 1.
func (e Ends) Travel(reading float64) float64 {
	return min(max((reading-e.Heel)/(e.Toe-e.Heel), 0), 1)
}

var fullTravel = Ends{0, 127}

// Binding ties one control to a target.
type Binding struct {
	Control
	Fine    int
	Only    int // the one value of a controller that is a press
	Channel int // 0 leaves it to the map
	Target
	Ends
	Min, Max any    // the parameter's values at the ends; nil for its whole range
	Mode     string // the mode that moving this control selects, if any
	Switch   string // empty for a pedal or a knob
	Relative string // the encoding of an endless knob
	Feedback bool   // the target's state is sent back, for the switch's light
}

func newBinding(control Control, target Target) Binding {
	b := Binding{Control: control, Fine: NoFine, Only: AnyValue, Target: target, Ends: fullTravel}
	switch {
	case target.Name == Scene:
	case control.IsButton(), !target.Latches():
		b.Switch = Press
	case target.Param == nil:
		b.Switch = Follow
	}
	return b
}

// IsPedal is true for a control that says where it stands: a pedal, or a knob with ends.
func (b *Binding) IsPedal() bool { return b.Param != nil && b.Switch == "" && b.Relative == "" }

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
	if b.IsOn(now) {
		return b.Value(0)
	}
	return b.Value(1)
}

// IsOn reports whether a value is in the upper half of the binding's range.
func (b *Binding) IsOn(value any) bool { return b.travelOf(value) >= 0.5 }

// travelOf undoes Value.
func (b *Binding) travelOf(value any) float64 {
	low, high := b.span()
	return Ends{low, high}.Travel(b.Param.Travel(value))
}

// Light is the message that shows on the binding's switch whether its target is on.
func (b *Binding) Light(on bool, mapChannel int) midi.Event {
	e := midi.Event{Kind: b.Kind, Channel: uint8(cmp.Or(b.Channel, mapChannel, 1)), Number: uint8(b.Number)}
	// A latching switch takes this as its own state, so one that is wired backwards gets it backwards.
	if on != (b.Switch == Follow && b.Heel > b.Toe) {
		e.Value = 127
	}
	return e
}

// String describes the binding to a player.
func (b Binding) String() string {
	control := b.Control.String()
	if b.Fine != NoFine {
		control += fmt.Sprintf(" with CC%d", b.Fine)
	}
	if b.Only != AnyValue {
		control += fmt.Sprintf(" at %d", b.Only)
	}
	if b.Channel != 0 {
		control += fmt.Sprintf(" on channel %d", b.Channel)
	}
	if b.Switch != "" {
		control += fmt.Sprintf(", as switch = %q,", b.Switch)
	}
	if b.Relative != "" {
		control += ", as a relative knob,"
	}
	return control + " works " + b.Name
}
