package controls

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Pedal identifies an expression pedal: a jack by name, or else a MIDI controller.
type Pedal struct {
	Jack    string
	Channel int
	Control
}

func (p Pedal) String() string {
	if p.Jack != "" {
		return fmt.Sprintf("the jack %q", p.Jack)
	}
	return p.Control.String()
}

// Hold is the readings, on MIDI's scale of 0 to 127, of a pedal held at one end.
type Hold struct {
	Pedal     Pedal
	Low, High float64
}

// deadZone is the share of the travel at each end that counts as that end.
const deadZone = 0.02

// Calibrate finds a pedal's ends. Whatever it read while held at an end is that end.
func Calibrate(heel, toe Hold) (Ends, error) {
	if heel.Pedal != toe.Pedal {
		return Ends{}, fmt.Errorf("the heel came from %s and the toe from %s; calibrate one pedal, and stay off the toe switch", heel.Pedal, toe.Pedal)
	}
	ends := Ends{heel.High, toe.Low}
	travel := ends.Toe - ends.Heel
	if heel.Low > toe.Low {
		ends = Ends{heel.Low, toe.High}
		travel = ends.Heel - ends.Toe
	}
	if travel < leastTravel {
		return Ends{}, errors.New("the pedal read the same at the heel and at the toe, so the old calibration stays; check its cable and try again")
	}
	margin := deadZone * (ends.Toe - ends.Heel)
	tenths := func(x float64) float64 { return math.Round(10*x) / 10 }
	return Ends{tenths(ends.Heel + margin), tenths(ends.Toe - margin)}, nil
}

// Calibrated returns the map with new ends for a MIDI pedal.
func (m *Map) Calibrated(p Pedal, ends Ends) Map {
	next := Map{Channel: m.Channel, Bindings: slices.Clone(m.Bindings)}
	for i := range next.Bindings {
		if b := &next.Bindings[i]; b.Control == p.Control && b.IsPedal() && m.Reaches(b, p.Channel) {
			b.Ends = ends
		}
	}
	return next
}
