// Package monitor says in words what reaches the pedal, and what that changes.
package monitor

import (
	"context"
	"fmt"

	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/socket"
	"treadle/firmware/internal/stage"
	"treadle/firmware/remote"
	"treadle/midi"
)

// Register adds monitor, which costs nothing while nobody looks.
func Register(table *socket.Table, l *loop.Loop) {
	var monitors loop.Audience[remote.Event]
	announce := func(from, text string) {
		monitors.Tell(remote.Event{Time: l.Now().Seconds(), From: from, Text: text})
	}
	monitors.Changed = func(s *stage.Stage) {
		if s.Report, l.Overhear = nil, nil; monitors.Empty() {
			return
		}
		s.Report = func(change string) { announce("pedal", change) }
		l.Overhear = func(in *loop.Input) {
			if from, text := describe(in); text != "" {
				announce(from, text)
			}
		}
	}
	table.Stream("monitor", func(ctx context.Context, _ remote.Request, reply socket.Reply) error {
		return monitors.Join(ctx, l, 1024, reply)
	})
}

// describe has no text for an input that is not worth a line.
func describe(in *loop.Input) (from, text string) {
	switch in.Kind {
	case loop.Stomp:
		return "switch", in.Target
	case loop.Turn:
		return "pot", fmt.Sprintf("%s %.3f", in.Part, in.Value)
	case loop.Rock:
		return "jack", fmt.Sprintf("%s %.3f", in.Part, in.Value)
	case loop.MIDI:
		return "midi", describeMIDI(in.Event)
	}
	return "", ""
}

func describeMIDI(e midi.Event) string {
	switch e.Kind {
	case midi.ControlChange:
		return fmt.Sprintf("channel %d CC%d %d", e.Channel, e.Number, e.Value)
	case midi.ProgramChange:
		return fmt.Sprintf("channel %d program %d", e.Channel, e.Number)
	case midi.Note:
		return fmt.Sprintf("channel %d note %d %d", e.Channel, e.Number, e.Value)
	case midi.Bend:
		return fmt.Sprintf("channel %d bend %d", e.Channel, e.Bend)
	case midi.Clock:
		return "" // it shows as the tempo that it sets
	}
	return e.String()
}
