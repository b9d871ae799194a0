// Package params is the table of every parameter: the pedalboard's, which its blocks
// declare, and the few that are the firmware's own. Flags, presets, MIDI, pots, the
// editor and the parameter reference all derive from it.
package params

import (
	"slices"
	"strings"

	"treadle/dsp/pedalboard"
	"treadle/dsp/voice"
)

// The two things that the treadle can be.
const (
	Wah    = "wah"
	Volume = "volume"
)

// Settings holds a value for every parameter.
type Settings struct {
	Mode     string
	Position float64
	Bypass   bool
	A4Hz     float64
	// Kept holds the knobs of the blocks that outlive a preset, such as the looper.
	Kept pedalboard.Settings
	Preset
}

// Preset is the parameters that a preset holds. The others belong to the performance.
type Preset struct {
	Sound      pedalboard.Settings
	AutoEngage string
	AutoOffMS  float64
	Voice      struct {
		Descriptor          string
		GateDB, SmoothingMS float64
	}
}

type all = Settings

// Table is every parameter, in the order in which they are shown.
var Table = func() []*Param {
	table := []*Param{
		choice("mode", func(s *all) *string { return &s.Mode }, Wah, []string{Volume, Wah}, "What the treadle does; the toe switch sets it").kept(),
		number("position", func(s *all) *float64 { return &s.Position }, 0, 1, 0.5, "", "The treadle: 0 at the heel, 1 at the toe").kept(),
		declare("bypass", func(s *all) *bool { return &s.Bypass }, false, "Pass the guitar untouched").kept(),
		number("tuner.a4_hz", func(s *all) *float64 { return &s.A4Hz }, 415, 466, 440, "Hz", "The pitch that the band tunes to; it is stored").kept(),
	}
	for _, p := range pedalboard.Params() {
		table = append(table, fromBoard(p))
	}
	after := func(group string, own ...*Param) {
		last := 0
		for i, p := range table {
			if strings.HasPrefix(p.Name, group+".") {
				last = i
			}
		}
		table = slices.Insert(table, last+1, own...)
	}
	after("wah",
		choice("wah.auto_engage", func(s *all) *string { return &s.AutoEngage }, "off", []string{"off", "heel", "toe"},
			"The end at which a resting treadle takes the wah out").when(movedBy("pedal")),
		number("wah.auto_off_ms", func(s *all) *float64 { return &s.AutoOffMS }, 100, 5000, 500, "ms", "How long the treadle rests before the wah goes out").log().
			when(func(s *all) bool { return s.Uses("pedal") && s.AutoEngage != "off" }))
	after("lfo",
		choice("voice.descriptor", func(s *all) *string { return &s.Voice.Descriptor }, "balance", voice.Descriptors(), "How the vowel is measured").when(movedBy("voice")),
		number("voice.gate_db", func(s *all) *float64 { return &s.Voice.GateDB }, -80, -10, -55, "dB", "A voice below this level closes the wah").when(movedBy("voice")),
		number("voice.smoothing_ms", func(s *all) *float64 { return &s.Voice.SmoothingMS }, 1, 100, voice.DefaultSmoothingMS, "ms",
			"Time constant of the voice's glide").log().when(movedBy("voice")))
	return table
}()

func movedBy(source string) func(*all) bool { return func(s *all) bool { return s.Uses(source) } }

// Uses reports whether a source moves anything.
func (p *Preset) Uses(source string) bool { return p.Sound.Uses(source) }

var lfoSync, _ = Find("lfo.sync")

// Sync is the LFO's note value, or "off".
func (p *Preset) Sync() string { return lfoSync.Board.Get(&p.Sound).(string) }
