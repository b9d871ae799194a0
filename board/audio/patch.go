package audio

import (
	"sync/atomic"
	"time"

	"treadle/board/audio/internal/guitar"
	"treadle/board/internal/realtime"
)

const (
	// blockFrames is the most that a Callback is given at once.
	blockFrames = 2048
	fadeIn      = 20 * time.Millisecond
)

// tally outlives the streams.
type tally struct {
	xruns atomic.Uint64
	times histogram
}

// patch joins one stream's channels to the pedal. Its plain fields are set
// before the stream starts, and then belong to the audio thread.
type patch struct {
	pedal    Callback
	feed     *guitar.Feed // nil when the inputs are the card's
	taps     []int        // the channel, from 0, of each guitar input and then the voice
	in, out  [][]float32  // the pedal's own buffers, as JACK may hand over one for both
	meter    *inputMeter
	fade     int // frames
	faded    int
	tally    *tally
	born     time.Time
	guitars  int // how many of the taps are the guitar
	flow     flow
	threadID atomic.Int32
	// ready publishes the plain fields: Go cannot see that C starts its thread later.
	ready atomic.Bool
}

// connect completes the patch, once the stream's rate is known.
func (p *patch) connect(s Stream, pedal Callback) {
	p.pedal, p.born, p.flow.rate = pedal, time.Now(), s.Rate
	p.in, p.out = planes(len(p.taps), blockFrames), planes(s.Channels, blockFrames)
	p.fade = int(time.Duration(s.Rate) * fadeIn / time.Second)
	p.ready.Store(true)
}

// process is the audio callback.
func (p *patch) process(in, out [][]float32, xrun bool) {
	if !p.ready.Load() {
		for _, plane := range out {
			clear(plane)
		}
		return
	}
	began := time.Since(p.born)
	if p.faded == 0 {
		p.threadID.Store(int32(realtime.Current()))
		xrun = false // many cards start with one, and there was no sound to break
	}
	frames, fading := len(out[0]), p.faded < p.fade
	starved := false // of a played file, which is no fault of the card
	if p.meter != nil {
		p.meter.hear(in)
	}
	for at := 0; at < frames; at += blockFrames {
		n := min(frames-at, blockFrames)
		starved = !p.gather(in, at, n) || starved
		var voice []float32
		if len(p.in) > p.guitars {
			voice = p.in[p.guitars]
		}
		p.pedal(p.in[:p.guitars], p.out, voice)
		p.fadeIn(n)
		p.spread(out, at)
	}
	if xrun && !fading || starved { // a card may stumble as it starts, before anything is heard
		p.tally.xruns.Add(1)
	}
	busy := time.Since(p.born) - began
	p.tally.times.add(busy)
	p.flow.add(frames, busy, xrun)
}

// gather sizes the pedal's buffers and fills its inputs. It is false if a
// played file was not ready in time.
func (p *patch) gather(in [][]float32, at, n int) bool {
	for c := range p.in {
		p.in[c] = p.in[c][:n]
	}
	for c := range p.out {
		p.out[c] = p.out[c][:n]
	}
	if p.feed != nil {
		return p.feed.Take(p.in, p.taps)
	}
	for c, tap := range p.taps {
		copy(p.in[c], in[tap][at:])
	}
	return true
}

// fadeIn keeps a card that returns in the middle of a note from clicking.
func (p *patch) fadeIn(n int) {
	for i := 0; i < n && p.faded < p.fade; i++ {
		p.faded++
		for _, plane := range p.out {
			plane[i] *= float32(p.faded) / float32(p.fade)
		}
	}
}

// spread sends mono to both outputs, and mixes stereo for a card with one.
func (p *patch) spread(out [][]float32, at int) {
	if len(out) < len(p.out) {
		for i, left := range p.out[0] {
			out[0][at+i] = (left + p.out[1][i]) / 2
		}
		return
	}
	for c, plane := range out {
		copy(plane[at:], p.out[c%len(p.out)])
	}
}
