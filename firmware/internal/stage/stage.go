// Package stage owns every setting that can change while the pedal plays. Each
// input is a call with the time handed in, so the live pedal, a MIDI file and a
// test all replay a performance the same way. One goroutine may use a Stage.
package stage

import (
	"fmt"
	"slices"
	"time"

	"treadle/dsp/voice"
	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/presets"
	"treadle/midi"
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
	// OnGig, if not nil, is called for the gig action.
	OnGig func()
	// Out, if not nil, takes what is sent to other gear. It must not block, and the
	// clock calls it from a goroutine of its own.
	Out func(midi.Event)

	draft    presets.Preset // with the unsaved edits, but for those since the scene began
	dropped  *unsaved
	scene    int
	loads    int
	revision int
	set      setPlace

	placed bool
	rest   rest
	beat   beat
	heard  heard
	lost   lostPorts
	out    output
	pots   map[string]*pot
	gauge  gauge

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

// Load changes the preset, and starts it in its first scene. Mode, position and bypass stay.
func (s *Stage) Load(p presets.Preset) { s.load(p, 0) }

func (s *Stage) load(p presets.Preset, scene int) {
	s.rememberEdits()
	s.Preset, s.draft = p, p
	s.loads++
	for _, knob := range s.pots {
		knob.caught = false
	}
	s.reportf("preset %s", p.Name)
	s.send(p.Send)
	s.enter(scene)
}

// Sound is the preset that is loaded, with every edit since.
func (s *Stage) Sound() presets.Preset {
	sound := s.draft.Edited(s.scene, s.Settings.Preset, true)
	sound.Name, sound.Slot = s.Preset.Name, s.Preset.Slot
	return sound
}

// Modified reports whether the sound has changed since the preset was loaded or saved.
func (s *Stage) Modified() bool {
	sound := s.Sound()
	return !sound.SoundsLike(&s.Preset)
}

// Revision changes with the scenes and the setlist, and with the place in them.
func (s *Stage) Revision() int { return s.revision }

// Warnings is what the player should know now.
func (s *Stage) Warnings() (warnings []string) {
	for _, warning := range []string{s.lost.warning, s.heelWarning(), s.songWarning()} {
		if warning != "" {
			warnings = append(warnings, warning)
		}
	}
	return warnings
}

// keepUp does what follows from the passing of time, or from a batch of changes.
func (s *Stage) keepUp(now time.Duration) {
	s.rescue(now)
	s.light()
	s.out.keepUp(s.Tempo, now)
}

// Set changes a parameter.
func (s *Stage) Set(p *params.Param, value any, now time.Duration) {
	changed := p.Get(&s.Settings) != value
	p.Set(&s.Settings, value)
	if p.Name == "position" {
		s.place(now)
	}
	s.lost.moved(p.Name)
	if changed && s.Report != nil {
		if n, ok := value.(float64); ok {
			value = fmt.Sprintf("%.4g", n)
		}
		s.reportf("%s = %v", p.Name, value)
	}
}

// Apply makes NAME=VALUE assignments: all of them, or none if one is wrong. Those made
// at time 0 set the performance up, so a block that they switch is so in every scene.
func (s *Stage) Apply(assignments []string, now time.Duration) error {
	next := s.Settings
	given := make([]*params.Param, len(assignments))
	for i, text := range assignments {
		p, value, err := params.Assignment(text)
		if err != nil {
			return err
		}
		given[i] = p
		p.Set(&next, value)
	}
	if _, err := next.Complete(given); err != nil {
		return err
	}
	// A position counts as a move even if it is the same, and comes after the auto-engage that it is for.
	for _, p := range slices.Backward(params.Table) {
		if value := p.Get(&next); value != p.Get(&s.Settings) || slices.Contains(given, p) {
			s.Set(p, value, now)
		}
	}
	if now == 0 {
		s.draft = s.draft.Edited(s.scene, s.Settings.Preset, false)
	}
	return nil
}
