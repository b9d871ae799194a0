// Package looper records a phrase, plays it round, and layers more on it.
package looper

import (
	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

// seamMS is the fade at each end of a take. What is played after the closing stomp fades
// out over the start as that fades in, so the loop is exactly as long as the stomps were apart.
const seamMS = 10

type state uint8

const (
	empty state = iota
	recording
	playing
	overdubbing
	stopped
)

var stateNames = [...]string{"", "recording", "playing", "overdubbing", "stopped"}

// The actions.
const (
	record = iota
	stop
	undo
	erase
	play
	overdub
	halt
)

type settings struct{ level float64 }

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name: "looper", Help: "Records a phrase and plays it round", Switch: block.Always, Stereo: true, Widens: true,
	Actions: []string{record: "record", stop: "stop", undo: "undo", erase: "clear", play: "play", overdub: "overdub", halt: "halt"},
	Knobs: func(s *settings) []block.Knob {
		return []block.Knob{block.Number("level", &s.level, 0, 1, 1, "", "The loop against the guitar")}
	},
	New: func(_ *settings, f block.Format) block.Block[settings] {
		seam := parts.NewFade(seamMS, f.Rate, false)
		return &Looper{Tape: Tape{rate: int(f.Rate), channels: f.Channels}, level: parts.NewGlide(f.Rate), feed: seam, heard: seam, undoing: seam}
	},
})

// Looper is exported for its Tape.
type Looper struct {
	Tape
	state       state
	at, length  int
	layer       int  // counts overdubs; the pages that the last one touched bear its number
	undoable    bool // it has not been taken back
	wide        bool
	level       parts.Glide
	feed, heard parts.Fade
	undoing     parts.Fade
}

// Set takes the level.
func (l *Looper) Set(s *settings) { l.level.To(s.level) }

// Reset keeps the loop.
func (l *Looper) Reset() { l.level.Arrive() }

// Stomp takes an action.
func (l *Looper) Stomp(action int) {
	switch {
	case action == erase:
		l.become(empty)
	case action == undo:
		if l.state == overdubbing {
			l.become(playing)
		}
		l.undoing.On = l.undoing.On || l.undoable && l.state != empty
	case l.state == empty:
		if action == record {
			l.begin()
		}
	case action == halt, action == stop && l.state != stopped:
		l.become(stopped)
	case action == overdub, action == record && l.state == playing:
		l.become(overdubbing)
	default:
		l.become(playing)
	}
}

func (l *Looper) begin() {
	l.change()
	l.state, l.at, l.length, l.wide, l.undoable = recording, 0, 0, false, false
	l.heard.Jump(false)
	l.undoing.Jump(false)
	l.feed.Rise()
}

func (l *Looper) become(next state) {
	switch was := l.state; {
	case was == next:
		return
	case was == recording && l.at == 0:
		next = empty
	case was == recording:
		// The start of the loop has its own fade.
		l.length, l.at = l.at, 0
		l.heard.Jump(next == playing || next == overdubbing)
	case was == stopped && next != empty:
		l.at = 0
		l.heard.Jump(false)
	}
	if next == overdubbing {
		l.finishUndo()
		l.layer, l.undoable = l.layer+1, true
	}
	l.state, l.feed.On, l.heard.On = next, next == overdubbing, next == playing || next == overdubbing
	l.change()
}

// finishUndo puts back the pages that the last overdub touched, if it is being taken back.
func (l *Looper) finishUndo() {
	if !l.undoing.On {
		return
	}
	l.change()
	for at := 0; at < l.length; at += pageFrames {
		if p := l.page(at); p.layer == l.layer {
			p.now, p.before, p.layer = p.before, p.now, 0
		}
	}
	l.undoable = false
	l.undoing.Jump(false)
}

// Process plays and records a page at a time.
func (l *Looper) Process(r *block.Run) {
	if l.wide = l.wide || len(r.Audio) == 2 && !l.feed.FullyOff(); l.wide && l.state != empty {
		r.Widen()
	}
	for from, frames := 0, len(r.Audio[0]); from < frames; {
		if l.undoing.FullyOn() && l.feed.FullyOff() {
			l.finishUndo()
		}
		if l.state == recording && l.page(l.at) == nil {
			l.become(playing) // the tape has run out
		}
		if l.length == 0 && l.state != recording || l.heard.FullyOff() && l.feed.FullyOff() {
			l.rest(frames - from)
			break
		}
		count := min(frames-from, pageFrames-l.at%pageFrames)
		if l.state != recording {
			count = min(count, l.length-l.at)
		}
		l.turn(r.Audio, from, count)
		if from, l.at = from+count, l.at+count; l.at == l.length {
			l.at = 0
		}
	}
	switch {
	case l.state == recording:
		l.used.Store(int32(l.at))
	case l.feed.FullyOff() && !l.undoing.On && l.state != empty:
		l.settle(l.length, l.wide)
	default:
		l.used.Store(int32(l.length))
	}
}

// rest is a run in which nothing is heard or recorded.
func (l *Looper) rest(frames int) {
	l.finishUndo()
	l.level.Skip(frames)
	if l.feed.Jump(false); l.state == empty {
		l.length = 0
	}
}

// turn moves the tape by count frames, all on one page.
func (l *Looper) turn(audio [][]float32, from, count int) {
	p, at := l.page(l.at), l.at%pageFrames
	feeding := !l.feed.FullyOff()
	if feeding && l.state != recording && l.undoable && p.layer != l.layer {
		p.layer = l.layer
		copy(p.before, p.now)
	}
	level := l.level
	steady := l.state != recording && !l.undoing.On && !level.Moving() && l.heard.FullyOn() && (!feeding || l.feed.FullyOn())
	// The first side goes last, since a mono guitar is recorded on both before the loop is added to it.
	for c := l.channels - 1; c >= 0; c-- {
		samples := audio[min(c, len(audio)-1)][from:][:count]
		now, before := p.now[c*pageFrames+at:][:count], p.before[c*pageFrames+at:][:count]
		if steady && c < len(audio) {
			playOn(samples, now, float32(level.Now()), feeding)
			continue
		}
		l.level = level
		for i, x := range samples {
			var loop float32
			if l.state != recording {
				loop = now[i]
			}
			if feeding {
				now[i] = loop + x*float32(l.feed.Ahead(i))
			}
			if l.undoing.On && p.layer == l.layer {
				loop += float32(l.undoing.Ahead(i)) * (before[i] - loop)
			}
			if gain := l.level.Next(); c < len(audio) {
				if !l.heard.FullyOn() {
					gain *= l.heard.Ahead(i)
				}
				samples[i] = x + float32(gain)*loop
			}
		}
	}
	l.feed.Advance(count)
	l.heard.Advance(count)
	l.undoing.Advance(count)
}

// playOn is turn while nothing fades.
func playOn(samples, tape []float32, gain float32, feeding bool) {
	for i, loop := range tape[:len(samples)] {
		x := samples[i]
		if samples[i] = x + gain*loop; feeding {
			tape[i] = loop + x
		}
	}
}

// Meter is the place in the loop from 0 to 1, or while the first take is recorded its length in seconds.
func (l *Looper) Meter() block.Meter {
	m := block.Meter{State: stateNames[l.state]}
	switch l.state {
	case recording:
		m.Value = float32(l.at) / float32(l.rate)
	case playing, overdubbing:
		m.Value = float32(l.at) / float32(l.length)
	}
	return m
}
