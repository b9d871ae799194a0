// Package rack keeps a running pedal's captures and impulse responses ready to play. They
// are read, prewarmed and timed on a goroutine of their own, and one goes live only if there
// is room for it on the audio thread.
package rack

import (
	"fmt"
	"sync/atomic"
	"time"

	"treadle/dsp/pedalboard"
	"treadle/firmware/internal/library"
	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/notices"
	"treadle/firmware/internal/stage"
	"treadle/firmware/remote"
)

// settleFor is how long the measured load takes to forget an earlier sound.
const settleFor = 1500 * time.Millisecond

// Rack stands between the library and the stage.
type Rack struct {
	loop    *loop.Loop
	notices *notices.Board
	stock   stock
	wishes  chan wish // holds the latest
	stale   chan struct{}

	rate, buffer atomic.Int32

	// These belong to the control goroutine.
	amp, cab             bay
	wished               wish
	names                [len(library.Kinds)]string
	fitted               *map[key]*item
	inputs, fittedInputs int
	measured             float64 // the audio thread's load
	others               float64 // the load of the other blocks
	lineUp, timed        lineUp  // those blocks, and the ones that are being measured
	rests                rests
	planned              float64       // the load of the amp and the cab
	since                time.Duration // when that or timed changed
	told                 [2]string
}

// New makes an empty rack.
func New(files library.Library, l *loop.Loop, n *notices.Board) *Rack {
	r := &Rack{
		loop: l, notices: n, stock: stock{library: files, mostBytes: mostBytes},
		wishes: make(chan wish, 1), stale: make(chan struct{}, 1),
		amp: bay{kind: library.Amp}, cab: bay{kind: library.Cab}, rests: rests{},
	}
	r.rate.Store(int32(library.Usual.Rate))
	r.buffer.Store(int32(library.Usual.Buffer))
	return r
}

// Format is the stream's.
func (r *Rack) Format() library.Format {
	return library.Format{Rate: int(r.rate.Load()), Buffer: int(r.buffer.Load())}
}

// Describe notes the card's buffer, inputs and load from a status, and adds the capture that
// plays. It belongs to the control goroutine.
func (r *Rack) Describe(s *remote.Status) {
	r.measured, r.inputs = s.Audio.Load, s.Audio.Inputs
	if s.State == "playing" && s.Audio.Buffer > 0 {
		r.buffer.Store(int32(s.Audio.Buffer))
	}
	if b := &r.amp; b.on && b.way != nil {
		s.Amp = &remote.Amp{Name: b.item.file.Name, Size: b.way.size, Load: b.load, Note: b.why}
	}
}

// Fit is the stage's hook: it attaches the files that are ready and have room.
func (r *Rack) Fit(sound *pedalboard.Settings, rate, outputs int) {
	for i, kind := range library.Kinds {
		r.names[i], _ = kind.In(sound)
	}
	channels := func(b *bay) int {
		if r.inputs > 1 || outputs > 1 && sound.Widened(b.kind.Block) {
			return outputs
		}
		return 1
	}
	r.fitted, r.fittedInputs = r.stock.items.Load(), r.inputs
	r.lineUp = lineUpOf(sound)
	r.others = r.rests.of(r.lineUp)
	items := r.stock.all()
	// The cab comes first, as an amp with no speaker is worse than a lite one.
	r.cab.fit(sound, items, rate, channels(&r.cab), r.others)
	r.amp.fit(sound, items, rate, channels(&r.amp), r.others+r.cab.playing())

	r.notices.Set("rack", r.amp.warning(), r.cab.warning(), r.crowding())
	for i, news := range [...]string{r.amp.news(), r.cab.news()} {
		if news != "" && news != r.told[i] {
			r.notices.Once(news)
		}
		r.told[i] = news
	}
}

// crowding warns of a cab that leaves too little for the amp that was already playing.
func (r *Rack) crowding() string {
	amp, cab := r.amp.playing(), r.cab.playing()
	if amp == 0 || cab == 0 || r.cab.rest+cab+amp <= library.MostLoad {
		return ""
	}
	return fmt.Sprintf("the amp and the cab take %.0f%% of the audio thread's time, beside %.0f%% for the rest of the sound, so it may drop out; "+
		"choose a shorter cab, or amp.size=lite", 100*(amp+cab), 100*r.cab.rest)
}

// Tick asks for what the stage may need, and brings in what has become ready. It belongs
// to the control goroutine.
func (r *Rack) Tick(s *stage.Stage, now time.Duration) {
	format, measured := r.Format(), r.measured
	w := &r.wished
	sameBank := len(s.Bank) == len(w.bank) && (len(s.Bank) == 0 || &s.Bank[0] == &w.bank[0])
	if !sameBank || w.names != r.names || w.format != format || w.preset.Name != s.Preset.Name {
		*w = wish{names: r.names, preset: s.Preset, bank: s.Bank, format: format}
		select {
		case <-r.wishes:
		default:
		}
		r.wishes <- *w
	}

	refit := (r.stock.items.Load() != r.fitted || r.inputs != r.fittedInputs) && r.names != [len(library.Kinds)]string{}
	if planned := r.amp.playing() + r.cab.playing(); planned != r.planned || r.lineUp != r.timed {
		r.planned, r.timed, r.since = planned, r.lineUp, now
	} else if now-r.since >= settleFor {
		r.others = max(measured-planned, 0)
		r.rests[r.lineUp] = r.others
		refit = r.cab.rethink(measured, r.others) || r.amp.rethink(measured, r.others+r.cab.playing()) || refit
	}
	if refit {
		s.Refit()
	}
}
