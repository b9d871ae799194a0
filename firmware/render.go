package firmware

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/engine"
	"treadle/firmware/internal/library"
	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/stage"
	"treadle/firmware/internal/store"
	"treadle/midi"
)

// Render is the pedal on the clock of a recording. Of a state folder it reads only the library.
type Render struct {
	stage   *stage.Stage
	engine  *engine.Engine
	files   library.Studio
	events  []midi.Timed // still to come
	frame   int64
	next    int64       // the frame at which the stage next has work
	in, out [][]float32 // views between two events

	midiWarning string
	lackedVoice bool
	delays      []engine.Delay // the first of each block
}

// NewRender makes a pedal that is worked by a MIDI file, unless midiPath is empty.
func NewRender(setup Setup, midiPath string, rate, channels int, hasVoice bool) (*Render, error) {
	bank := presets.Factory()
	first, err := openPreset(bank, cmp.Or(setup.Preset, bank[0].Name))
	if err != nil {
		return nil, err
	}
	bindings, err := controls.Open(cmp.Or(setup.Controls, "default"))
	if err != nil {
		return nil, err
	}
	r := &Render{
		stage:  stage.New(bank, first, bindings),
		engine: engine.New(rate, channels, hasVoice, new(engine.Taps)),
		in:     make([][]float32, channels),
		out:    make([][]float32, channels),
	}
	r.files.Library = library.Library{Folder: store.Open(setup.Library), ReadWAV: setup.ReadWAV}
	r.stage.Fit = r.files.Fit
	if err := r.stage.Apply(setup.Set, 0); err != nil {
		return nil, err
	}
	if midiPath != "" {
		if r.events, err = midi.ReadFileAll(midiPath); err != nil {
			return nil, err
		}
		r.midiWarning = unheeded(midiPath, r.events, stage.New(bank, first, bindings))
	}
	r.stage.Attach(r.engine, 0)
	if r.catchUp(); r.files.Err != nil {
		return nil, r.files.Err
	}
	return r, nil
}

// unheeded says what a MIDI file holds, if a rehearsal shows that none of it does anything.
func unheeded(path string, events []midi.Timed, rehearsal *stage.Stage) string {
	const mostNamed = 8 // a song has scores of notes
	var byChannel [17][]controls.Control
	some := false
	for _, e := range events {
		if rehearsal.MIDI(e.Event, e.At) {
			return ""
		}
		if c, ok := controls.ControlOf(e.Event); ok && !slices.Contains(byChannel[e.Channel], c) {
			byChannel[e.Channel], some = append(byChannel[e.Channel], c), true
		}
	}
	if !some {
		return "nothing in " + path + " matches a binding: it holds no controllers"
	}
	var parts []string
	for channel, held := range byChannel {
		slices.SortFunc(held, func(a, b controls.Control) int {
			return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Number, b.Number))
		})
		var names []string
		for _, c := range held[:min(len(held), mostNamed)] {
			names = append(names, c.String())
		}
		if len(held) > mostNamed {
			names = append(names, "and more")
		}
		if names != nil {
			parts = append(parts, fmt.Sprintf("%s on channel %d", strings.Join(names, ", "), channel))
		}
	}
	return fmt.Sprintf("nothing in %s matches a binding: it holds %s; bind one with --controls", path, strings.Join(parts, "; "))
}

func (r *Render) frameAt(t time.Duration) int64 {
	rate := int64(r.engine.Rate)
	return int64(t/time.Second)*rate + (int64(t%time.Second)*rate+int64(time.Second)/2)/int64(time.Second)
}

// catchUp gives the stage everything that is due at this frame.
func (r *Render) catchUp() {
	now := time.Duration(float64(r.frame) / float64(r.engine.Rate) * float64(time.Second))
	for ; len(r.events) > 0 && r.frameAt(r.events[0].At) <= r.frame; r.events = r.events[1:] {
		r.stage.MIDI(r.events[0].Event, r.events[0].At)
	}
	r.next = 1 << 62
	if at, due := r.stage.Deadline(); due && r.frameAt(at) > r.frame {
		r.next = r.frameAt(at)
	} else if due {
		now = max(now, at)
	}
	if len(r.events) > 0 {
		r.next = min(r.next, r.frameAt(r.events[0].At))
	}
	r.stage.Publish(now)
	r.lackedVoice = r.lackedVoice || r.stage.LacksVoice()
	for _, d := range r.stage.Delays() {
		if !slices.ContainsFunc(r.delays, func(old engine.Delay) bool { return old.Block == d.Block }) {
			r.delays = append(r.delays, d)
		}
	}
}

// Process plays the next frames, applying each MIDI event at its own. One input may feed two outputs.
func (r *Render) Process(in, out [][]float32, voice []float32) {
	for at, frames := 0, len(in[0]); at < frames; {
		end := at + int(min(int64(min(frames-at, r.engine.Rate/4+1)), r.next-r.frame))
		for c := range out {
			if r.out[c] = out[c][at:end]; c < len(in) {
				r.in[c] = in[c][at:end]
			}
		}
		r.engine.Tend()
		r.engine.Process(r.in[:len(in)], r.out, voice[min(at, len(voice)):min(end, len(voice))])
		r.frame += int64(end - at)
		if at = end; r.frame == r.next {
			r.catchUp()
		}
	}
}

// Moment is where the pedal stands.
type Moment struct {
	Sweep, Hz, Volume float64
	Mode              string
	Heard             bool // the wah is in
}

// Moment describes the frame that is next to be played.
func (r *Render) Moment() Moment {
	var s engine.Snapshot
	r.engine.Look(&s)
	return Moment{Sweep: s.Sweep, Hz: s.Hz(), Volume: s.Volume, Mode: r.stage.Settings.Mode, Heard: s.Heard > 0.5}
}

// Preset is the name of the preset that is playing.
func (r *Render) Preset() string { return r.stage.Preset.Name }

// Warnings is what the player should know about the frames so far.
func (r *Render) Warnings() (warnings []string) {
	warnings = slices.Clone(r.files.Warnings)
	if r.midiWarning != "" {
		warnings = append(warnings, r.midiWarning)
	}
	if r.lackedVoice {
		warnings = append(warnings, "the preset follows a voice, but there is no --voice FILE; the treadle moves it instead")
	}
	for _, d := range r.delays {
		cause := d.Block + " block"
		if d.Block == "wah" {
			cause = "fir model"
		}
		// A circuit's oversampling is less than the sound takes to cross a speaker.
		if ms := 1000 * float64(d.Frames) / float64(r.engine.Rate); ms >= 0.2 {
			warnings = append(warnings, fmt.Sprintf("the %s delays the guitar by %d frames (%.1f ms)", cause, d.Frames, ms))
		}
	}
	return warnings
}
