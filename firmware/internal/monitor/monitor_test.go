package monitor

import (
	"testing"

	"treadle/firmware/internal/loop"
	"treadle/midi"
)

func TestEveryControlIsShown(t *testing.T) {
	for want, e := range map[string]midi.Event{
		"channel 2 CC11 64":    {Kind: midi.ControlChange, Channel: 2, Number: 11, Value: 64},
		"channel 1 program 5":  {Kind: midi.ProgramChange, Channel: 1, Number: 5},
		"channel 1 note 60 99": {Kind: midi.Note, Channel: 1, Number: 60, Value: 99},
		"channel 3 bend 16383": {Kind: midi.Bend, Channel: 3, Bend: 16383},
		"key pagedown down":    {Kind: midi.Key, Key: 109, Value: 127},
		"start":                {Kind: midi.Start},
		"":                     {Kind: midi.Clock},
	} {
		if _, got := describe(&loop.Input{Kind: loop.MIDI, Event: e}); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
