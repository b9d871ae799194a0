// Package engine is the audio callback, and the wait-free hand-overs between it
// and the control loop. The live pedal, the virtual board, render and bench all
// play through it.
package engine

import (
	"treadle/dsp/pedalboard"
	"treadle/dsp/voice"
)

const (
	// SnapshotsPerSecond is the pace of the meters and the scope.
	SnapshotsPerSecond = 100
	// voiceChunk is the most frames of voice analysed at once.
	voiceChunk = 1024
)

// Snapshot is the chain at one moment.
type Snapshot = pedalboard.Snapshot

// Tone is what the control loop hands over when the sound changes.
type Tone struct {
	Sound *pedalboard.Settings // which must not change afterwards
	Voice voice.Settings
	Loads int // counts presets loaded: a change starts the filters clean
}

type design struct {
	patch pedalboard.Patch
	voice voice.Settings
	loads int
}

// Engine plays one stream. Process belongs to the audio thread; SetTone, SetFoot,
// Stomp, Tend and Snapshots to one other.
type Engine struct {
	Rate, Channels int

	chain         *pedalboard.Chain
	follower      *voice.Follower // nil with no voice input
	loads         int
	untilSnapshot int
	sweep         []float32
	in, out       [][]float32 // views of one chunk

	taps      *Taps
	feet      mailbox[pedalboard.Foot]
	snapshots ring[Snapshot]
	designs   mailbox[design]
}

// New makes an engine for some outputs, of which two may share one input. Call SetTone before the first Process.
func New(rate, channels int, hasVoice bool, taps *Taps) *Engine {
	e := &Engine{
		Rate: rate, Channels: channels,
		chain: pedalboard.NewChain(rate, channels),
		in:    make([][]float32, channels),
		out:   make([][]float32, channels),
		taps:  taps,
	}
	if hasVoice {
		e.follower, e.sweep = voice.NewFollower(rate), make([]float32, voiceChunk)
	}
	e.feet.init()
	e.designs.init()
	e.snapshots.items = make([]Snapshot, 32)
	return e
}

// HasVoice reports whether the stream has a voice input.
func (e *Engine) HasVoice() bool { return e.follower != nil }

// FadeIn makes the stream start from silence. Call it before the first Process.
func (e *Engine) FadeIn() { e.chain.FadeIn() }

// Inherit takes over the loop from the engine of a stream that has stopped, or reports that it is lost.
func (e *Engine) Inherit(old *Engine) (lost bool) { return e.chain.Inherit(old.chain) }

// Delay is the frames by which a block delays the guitar.
type Delay struct {
	Block  string
	Frames int
}

// SetTone makes the blocks that a sound needs and hands it over. It returns the delays that there are.
func (e *Engine) SetTone(t *Tone) (delays []Delay) {
	d := e.designs.draft()
	e.chain.Design(&d.patch, t.Sound)
	d.voice, d.loads = t.Voice, t.Loads
	d.patch.Delay(func(block string, frames int) { delays = append(delays, Delay{block, frames}) })
	e.designs.post()
	return delays
}

// Stomp does a block's action, such as "looper.record".
func (e *Engine) Stomp(action string) { e.chain.Stomp(action) }

// Loop hands each the looper's loop a piece at a time, from any goroutine.
type Loop = func(each func(piece [][]float32, rate, frames int) error) error

// Loop is the looper's.
func (e *Engine) Loop() Loop { return e.chain.Loop() }

// Tend must be called at least once in every half second of sound, for the looper's memory.
func (e *Engine) Tend() { e.chain.Tend() }

// SetFoot hands over the performance.
func (e *Engine) SetFoot(foot pedalboard.Foot) {
	*e.feet.draft() = foot
	e.feet.post()
}

// Snapshots appends those taken since the last call, as far as into's capacity allows.
func (e *Engine) Snapshots(into []Snapshot) []Snapshot { return e.snapshots.drain(into) }

// Look takes a snapshot now. It belongs to the thread that calls Process.
func (e *Engine) Look(s *Snapshot) {
	e.receive()
	e.chain.Snapshot(s)
}

// Process is the audio callback. It takes any number of frames.
func (e *Engine) Process(in, out [][]float32, voice []float32) {
	e.receive()
	if e.follower == nil {
		e.chain.Process(in, out, nil)
	} else {
		e.sing(in, out, voice)
	}
	if open := e.taps.open.Load(); open != nil {
		for _, tap := range *open {
			tap.feed(in, out, voice)
		}
	}
	// A snapshot before the first frame may allocate, so an empty buffer takes none.
	if e.untilSnapshot -= len(in[0]); e.untilSnapshot <= 0 && len(in[0]) > 0 {
		e.untilSnapshot = max(e.untilSnapshot+e.Rate/SnapshotsPerSecond, 0)
		if tail, fits := e.snapshots.reserve(1); fits {
			e.chain.Snapshot(e.snapshots.slot(tail))
			e.snapshots.tail.Store(tail + 1)
		}
	}
}

func (e *Engine) receive() {
	if d := e.designs.take(); d != nil {
		e.chain.Load(&d.patch, d.loads != e.loads)
		e.loads = d.loads
		if e.follower != nil {
			e.follower.Set(d.voice)
		}
	}
	if foot := e.feet.take(); foot != nil {
		e.chain.Play(foot)
	}
}

// sing follows the voice whatever the preset, so that a voice preset comes in on the right vowel.
func (e *Engine) sing(in, out [][]float32, voice []float32) {
	for at := 0; at < len(voice); at += voiceChunk {
		end := min(at+voiceChunk, len(voice))
		for c := range out {
			if e.out[c] = out[c][at:end]; c < len(in) {
				e.in[c] = in[c][at:end]
			}
		}
		sweep := e.sweep[:end-at]
		e.follower.ProcessOver(voice[at:end], e.in[0], sweep)
		e.chain.Process(e.in[:len(in)], e.out, sweep)
	}
}
