// Package stage owns every setting that can change while the pedal plays. Each
// input is a call with the time handed in, so the live pedal, a MIDI file and a
// test all replay a performance the same way. One goroutine may use a Stage.
package stage

import (
	"fmt"
	"time"

	"treadle/dsp/voice"
	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/presets"
)

// Calibration is what has been measured of this player and these pedals.
type Calibration struct {
	Jacks map[string]controls.Ends // on MIDI's scale of 0 to 127
	Voice map[string]voice.Range   // by descriptor
}

// Stage is the pedal's state. Change Settings only through its methods.
type Stage struct {
	Settings    params.Settings
	Preset      presets.Preset // as it was loaded or last saved
	Bank        presets.Bank
	Controls    controls.Map
	Calibration Calibration
	Tempo       float64 // beats a minute
	Tuning      bool
	Muted       bool             // by the board, while its relay moves
	Lesson      *controls.Lesson // while learning

	// Report, if not nil, is told of every change.
	Report func(change string)
	// OnSave, if not nil, is called for the save action.
	OnSave func()

	placed    bool
	restEnd   string        // "heel" or "toe" while the treadle is there
	restSince time.Duration // and since when
	loads     int
	beat      beat
	coarse    [16][128]uint8 // each controller's last value plus one
	pots      map[string]*pot
	reading   controls.Hold // a treadle's latest
	read      bool
	held      *controls.Hold // while calibrating

	stream
}

// New starts a performance on a preset.
func New(bank presets.Bank, first presets.Preset, bindings controls.Map) *Stage {
	s := &Stage{Settings: params.Defaults(), Bank: bank, Controls: bindings, Tempo: 120, pots: map[string]*pot{}}
	s.Load(first)
	return s
}

func (s *Stage) reportf(format string, args ...any) {
	if s.Report != nil {
		s.Report(fmt.Sprintf(format, args...))
	}
}

// Load changes the preset. Mode, position and bypass stay.
func (s *Stage) Load(p presets.Preset) {
	s.Preset, s.Settings.Preset = p, p.Values
	s.loads++
	for _, knob := range s.pots {
		knob.caught = false
	}
	s.reportf("preset %s", p.Name)
}

// Modified reports whether the sound has changed since the preset was loaded or saved.
func (s *Stage) Modified() bool { return s.Settings.Preset != s.Preset.Values }

// Set changes a parameter.
func (s *Stage) Set(p *params.Param, value any, now time.Duration) {
	changed := p.Get(&s.Settings) != value
	p.Set(&s.Settings, value)
	if p.Name == "position" {
		s.place(now)
	}
	if changed && s.Report != nil {
		if n, ok := value.(float64); ok {
			value = fmt.Sprintf("%.4g", n)
		}
		s.reportf("%s = %v", p.Name, value)
	}
}

// Apply makes NAME=VALUE assignments: all of them, or none if one is wrong.
func (s *Stage) Apply(assignments []string, now time.Duration) error {
	for _, commit := range []bool{false, true} {
		for _, text := range assignments {
			p, value, err := params.Assignment(text)
			if err != nil {
				return err
			}
			if commit {
				s.Set(p, value, now)
			}
		}
	}
	return nil
}
