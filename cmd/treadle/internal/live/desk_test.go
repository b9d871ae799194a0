package live

import (
	"context"
	"errors"
	"maps"
	"strings"
	"testing"

	"treadle/board"
	"treadle/board/audio"
	"treadle/cmd/treadle/internal/config"
)

// bench is a card with two inputs and a state folder.
type bench struct {
	playing         audio.Config
	unplugged, full bool
	tries           int
	stored          map[string]string
	routed          config.Values
}

func (b *bench) try(ctx context.Context, c audio.Config) error {
	b.playing = c
	b.tries++
	return b.await(ctx)
}

func (b *bench) await(context.Context) error {
	if b.unplugged {
		return errors.New("no card")
	}
	if len(b.playing.Inputs) > 0 && b.playing.Inputs[0] > 2 {
		return errors.New("only 2 inputs")
	}
	return nil
}

func (b *bench) about() string             { return "playing" }
func (b *bench) Config() map[string]string { return maps.Clone(b.stored) }
func (b *bench) ControlMaps() []string     { return []string{"default", "fcb1010"} }

func (b *bench) Configure(changes map[string]string) (string, error) {
	if b.full {
		return "", errors.New("the disk is full")
	}
	b.stored = config.Layers{Stored: b.stored}.With(changes).Stored
	return "", nil
}

func (b *bench) desk(flags audio.Config) *desk {
	d := &desk{sound: b, keeper: b, route: func(v config.Values) { b.routed = v }}
	d.adopt(config.Layers{Flags: config.Values{Audio: flags}, Stored: b.stored, Profile: new(board.Profile)})
	return d
}

func TestAChangeIsKeptOnlyIfItDoesNotLoseTheSound(t *testing.T) {
	for _, c := range []struct {
		story         string
		bench         bench
		flags         audio.Config
		set           string
		says, stored  string
		buffer, tries int
	}{
		{"it plays", bench{}, audio.Config{}, "audio.buffer=128", "audio.buffer is 128\nplaying", "audio.buffer=128", 128, 1},
		{"one of three loses the sound", bench{}, audio.Config{}, "audio.buffer=128 audio.input=3 controls=fcb1010", "was taken back: only 2 inputs", "", 0, 2},
		{"one is mistyped", bench{}, audio.Config{}, "audio.buffer=128 controls=fcb", "one of default, fcb1010", "", 0, 0},
		{"the card is not plugged in yet", bench{unplugged: true}, audio.Config{}, "audio.buffer=128", "not yet heard: no card", "audio.buffer=128", 128, 1},
		{"the disk is full", bench{full: true}, audio.Config{}, "audio.buffer=128", "lasts only until the pedal stops", "", 128, 1},
		{"a flag beats it", bench{}, audio.Config{Buffer: 32}, "audio.buffer=128", "32 while the pedal runs with --buffer", "audio.buffer=128", 0, 0},
		{"MIDI out leaves the sound alone", bench{}, audio.Config{}, "midi_out=din midi_clock=on", "midi_out is din", "midi_clock=true midi_out=din", 0, 0},
	} {
		b := &c.bench
		said, err := b.desk(c.flags).set(strings.Fields(c.set))
		if err != nil {
			said = err.Error()
		}
		routed := b.routed.MIDIOut == "din" && b.routed.Clock
		if !strings.Contains(said, c.says) || config.Changes(b.stored).String() != c.stored || b.playing.Buffer != c.buffer || b.tries != c.tries ||
			routed != strings.Contains(c.set, "din") {
			t.Errorf("%s: %q, with %+v", c.story, said, b)
		}
	}
}

func TestARestoreFromAnotherUnitDoesNotSilenceThisOne(t *testing.T) {
	b := &bench{stored: map[string]string{"audio.buffer": "96"}}
	d := b.desk(audio.Config{})
	b.stored = map[string]string{"audio.input": "5", "midi_out": "din"}
	d.reload()
	if config.Changes(b.stored).String() != "audio.buffer=96 midi_out=din" || b.playing.Buffer != 96 || b.routed.MIDIOut != "din" ||
		!strings.Contains(strings.Join(*d.warnings.Load(), ""), "taken back: only 2 inputs") {
		t.Errorf("%+v, %q", b, *d.warnings.Load())
	}
}
