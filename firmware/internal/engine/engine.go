// Package engine is the audio callback, and the wait-free hand-overs between it
// and the control loop. The live pedal, the virtual board, render and bench all
// play through it.
package engine

import (
	"treadle/dsp"
	"treadle/dsp/voice"
)

const (
	// SnapshotsPerSecond is the pace of the meters and the scope.
	SnapshotsPerSecond = 100
	// voiceChunk is the most frames of voice analysed at once.
	voiceChunk = 1024
)

// Snapshot is the chain at one moment.
type Snapshot = dsp.Snapshot

// Tone is what the control loop hands over when the sound changes.
type Tone struct {
	Sound dsp.Sound
	Voice voice.Settings
	Loads int // counts presets loaded: a change starts the filters clean
}

type design struct {
	patch dsp.Patch
	voice voice.Settings
	loads int
}

// Engine plays one stream. Process belongs to the audio thread; SetTone, SetFoot
// and Snapshots to one other.
type Engine struct {
	Rate, Channels int

	chain         *dsp.Chain
	follower      *voice.Follower // nil with no voice input
	loads         int
	untilSnapshot int
	sweep         []float32
	in, out       [][]float32 // views of one chunk

	taps      *Taps
	feet      mailbox[dsp.Foot]
	snapshots ring[dsp.Snapshot]
	designs   mailbox[design]
}

// New makes an engine. Call SetTone before the first Process.
func New(rate, channels int, hasVoice bool, taps *Taps) *Engine {
	e := &Engine{
		Rate: rate, Channels: channels,
		chain: dsp.NewChain(rate, channels),
		in:    make([][]float32, channels),
		out:   make([][]float32, channels),
		taps:  taps,
	}
	if hasVoice {
		e.follower, e.sweep = voice.NewFollower(rate), make([]float32, voiceChunk)
	}
	e.feet.init()
	e.designs.init()
	e.snapshots.items = make([]dsp.Snapshot, 64)
	return e
}

// HasVoice reports whether the stream has a voice input.
func (e *Engine) HasVoice() bool { return e.follower != nil }

// FadeIn makes the stream start from silence. Call it before the first Process.
func (e *Engine) FadeIn() { e.chain.FadeIn() }

// SetTone builds the tables for a sound and hands them over. It returns the
// frames by which that sound delays the guitar.
func (e *Engine) SetTone(t *Tone) (delay int) {
	d := e.designs.draft()
	d.patch.Design(t.Sound, e.Rate)
	d.voice, d.loads = t.Voice, t.Loads
	delay = d.patch.Delay()
	e.designs.post()
	return delay
}

// SetFoot hands over the performance.
func (e *Engine) SetFoot(foot dsp.Foot) {
	*e.feet.draft() = foot
	e.feet.post()
}

// Snapshots appends those taken since the last call, as far as into's capacity allows.
func (e *Engine) Snapshots(into []dsp.Snapshot) []dsp.Snapshot { return e.snapshots.drain(into) }

// Look takes a snapshot now. It belongs to the thread that calls Process.
func (e *Engine) Look(s *dsp.Snapshot) {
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
	if e.untilSnapshot -= len(in[0]); e.untilSnapshot <= 0 {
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
		for c := range in {
			e.in[c], e.out[c] = in[c][at:end], out[c][at:end]
		}
		sweep := e.sweep[:end-at]
		e.follower.Process(voice[at:end], sweep)
		e.chain.Process(e.in, e.out, sweep)
	}
}
