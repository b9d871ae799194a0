package live

import (
	"slices"
	"sync/atomic"
	"time"

	"treadle/board"
	"treadle/board/audio"
	"treadle/board/health"
	"treadle/firmware"
	"treadle/firmware/remote"
)

// unit is a board and a card, as the firmware sees them.
type unit struct {
	name    string
	board   *board.Board
	card    *audio.Card
	tape    *recording
	latency atomic.Int64 // as of the last Describe
}

func (u *unit) Describe(s *remote.Status) {
	card := u.card.Status()
	u.latency.Store(int64(card.LatencyMS * float64(time.Millisecond)))
	s.State, s.Reason, s.Board = "waiting", card.Reason, u.name
	if card.Playing {
		s.State = "playing"
	}
	micros := func(d time.Duration) float64 { return float64(d) / float64(time.Microsecond) }
	s.Audio = remote.Audio{
		Device: card.Device, Rate: card.Rate, Buffer: card.Buffer, LatencyMS: card.LatencyMS,
		Periods: card.Periods, Channels: card.Channels, Load: card.Load, LoadPeak: card.LoadPeak,
		Xruns: card.Xruns, Realtime: card.Realtime, Locked: card.Locked,
		MedianUS: micros(card.Median), P999US: micros(card.P999), WorstUS: micros(card.Worst),
	}
	s.MIDI = u.board.Ports()
	s.Warnings = slices.Concat(card.Warnings, u.board.Warnings(), u.tape.warnings())
}

func (u *unit) Health() []string { return health.Warnings() }

func (u *unit) Show(l firmware.Lamps) {
	u.board.Show(board.Lamps{
		Audio: u.card.Playing(), Latency: time.Duration(u.latency.Load()),
		Wah: l.Wah, Bypass: l.Bypass, Clip: l.Clip, Fault: l.Fault,
		Tuning: l.Tuning, Note: l.Note, Cents: l.Cents,
	})
}

func (u *unit) Panel() (parts []remote.Part) {
	for _, part := range u.board.Panel() {
		parts = append(parts, remote.Part(part))
	}
	return parts
}

func (u *unit) Work(kind, name string, value float64) error { return u.board.Work(kind, name, value) }

func (u *unit) SendMIDI(wire []byte) error { return u.board.SendMIDI(wire) }
