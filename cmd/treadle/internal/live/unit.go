package live

import (
	"slices"
	"sync/atomic"
	"time"

	"treadle/board"
	"treadle/board/health"
	"treadle/board/wireless"
	"treadle/firmware"
	"treadle/firmware/remote"
)

// unit is a board and a card, as the firmware sees them.
type unit struct {
	*board.Board // Work, SendMIDI and SendOut are the board's own

	name       string
	sound      *sound
	settings   *desk
	screen     screenDesk
	tape       *recording
	air        *wireless.Radios
	operations map[string]firmware.Operation
	latency    atomic.Int64 // as of the last Describe
}

func (u *unit) Describe(s *remote.Status) {
	card := u.sound.card().Status()
	u.latency.Store(int64(card.LatencyMS * float64(time.Millisecond)))
	s.State, s.Reason, s.Board = "waiting", card.Reason, u.name
	if card.Playing {
		s.State = "playing"
	}
	micros := func(d time.Duration) float64 { return float64(d) / float64(time.Microsecond) }
	s.Audio = remote.Audio{
		Device: card.Device, Rate: card.Rate, Buffer: card.Buffer, LatencyMS: card.LatencyMS,
		Periods: card.Periods, Inputs: card.Inputs, Channels: card.Channels, Load: card.Load, LoadPeak: card.LoadPeak,
		Xruns: card.Xruns, Realtime: card.Realtime, Locked: card.Locked,
		MedianUS: micros(card.Median), P999US: micros(card.P999), WorstUS: micros(card.Worst),
	}
	s.MIDI, s.MIDIOut, s.Gig = u.Ports(), u.MIDI().OutNames(), u.air.Gig.Status().On
	s.Warnings = slices.Concat(card.Warnings, u.Warnings(), u.air.Warnings(), u.tape.warnings(), u.screen.warnings(), *u.settings.warnings.Load())
}

func (u *unit) Operations() map[string]firmware.Operation { return u.operations }

func (u *unit) Health() []string { return health.Warnings() }

func (u *unit) Show(l firmware.Lamps) {
	u.Board.Show(board.Lamps{
		Audio: u.sound.card().Playing(), Latency: time.Duration(u.latency.Load()),
		Wah: l.Wah, Bypass: l.Bypass, Clip: l.Clip, Fault: l.Fault,
		Tuning: l.Tuning, Note: l.Note, Cents: l.Cents,
		Switches: l.Switches, Looper: l.Looper,
	})
}

func (u *unit) Panel() (parts []remote.Part) {
	for _, part := range u.Board.Panel() {
		parts = append(parts, remote.Part(part))
	}
	return parts
}

// ToggleGig never blocks.
func (u *unit) ToggleGig() { u.air.Gig.Toggle() }
