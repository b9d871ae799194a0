// Package voice turns a mouth moving from "oo" to "ah" into a sweep from 0 to 1.
//
// A descriptor is a number that rises as the mouth opens. Five come from Loscos
// and Aussenac's "The Wahwactor" (NIME 2005) and are measured on frames of the
// spectrum. The default, balance, needs no frames and so no wait for one.
package voice

// Descriptors, by index.
const (
	balance = iota
	area
	centroid
	lpc
	slope
	cepstrum
)

var descriptors = [...]struct {
	name, unit string
	builtIn    Range
}{
	balance:  {"balance", "dB", Range{-5.5, 4.5}},
	area:     {"area", "Hz × FS", Range{150, 420}},
	centroid: {"centroid", "Hz", Range{800, 975}},
	lpc:      {"lpc", "Hz", Range{350, 750}},
	slope:    {"slope", "dB/kHz", Range{-30, -7}},
	cepstrum: {"cepstrum", "rise", Range{8, 20}},
}

// Descriptors names the measures of the mouth's opening, the default first.
func Descriptors() []string {
	names := make([]string, len(descriptors))
	for i, d := range descriptors {
		names[i] = d.name
	}
	return names
}

// Scale gives the unit and the built-in range of a descriptor, by its index.
func Scale(descriptor int) (unit string, builtIn Range) {
	return descriptors[descriptor].unit, descriptors[descriptor].builtIn
}

// Defaults for Settings.
const (
	DefaultGateDB      = -55
	DefaultSmoothingMS = 2
)

// Range is a descriptor's value on /u/ and on /a/, which become a sweep of 0
// and of 1. The zero Range means the built-in one.
type Range struct{ Closed, Open float64 }

// Settings are a Follower's controls.
type Settings struct {
	Descriptor  int     // index in Descriptors
	GateDB      float64 // dBFS; a quieter voice closes the wah
	SmoothingMS float64 // the sweep's time constant, 1 to 100
	Range       Range
}
