package firmware

import (
	"context"

	"treadle/firmware/internal/socket"
	"treadle/firmware/internal/stage"
	"treadle/firmware/remote"
	"treadle/midi"
)

// Unit is the hardware around a pedal. Its methods must be safe from any goroutine.
// It may also be an [Operator], and have the methods SendOut(midi.Event) and ToggleGig(),
// which must not block.
type Unit interface {
	// Describe fills in State, Reason, Board, Audio, MIDI and Warnings.
	Describe(*remote.Status)
	// Health is the warnings that may come and go unseen, such as undervoltage.
	Health() []string
	// Show must not block.
	Show(Lamps)
	Panel() []remote.Part
	Work(kind, name string, value float64) error
	SendMIDI(wire []byte) error
}

// Operator is a [Unit] that answers socket operations of its own. The pedal asks
// for them once, as it starts to run.
type Operator interface {
	Operations() map[string]Operation
}

// Operation answers a request on a goroutine of its own, with one reply, a stream of
// them, or an error. ctx ends when the pedal stops or the client closes its half of the
// connection; a reply still reaches a client that has only done the latter.
type Operation = func(ctx context.Context, r remote.Request, reply func(result any) error) error

// plugIn gives the stage what only some units have: a MIDI out, and radios to switch off.
func plugIn(s *stage.Stage, unit Unit) {
	if out, ok := unit.(interface{ SendOut(midi.Event) }); ok {
		s.Out = out.SendOut
	}
	if radios, ok := unit.(interface{ ToggleGig() }); ok {
		s.OnGig = radios.ToggleGig
	}
}

func registerUnit(table *socket.Table, unit Unit) {
	table.Answer("board.work", func(r remote.Request) (any, error) { return "", unit.Work(r.Kind, r.Name, r.Value) })
	table.Answer("board.midi", func(r remote.Request) (any, error) { return "", unit.SendMIDI(r.Data) })
	if operator, ok := unit.(Operator); ok {
		for name, op := range operator.Operations() {
			table.Stream(name, op)
		}
	}
}
