package pedalboard

import (
	"treadle/dsp/internal/blocks"
	"treadle/dsp/internal/blocks/output"
	"treadle/dsp/internal/motion"
	"treadle/dsp/internal/offset"
	"treadle/dsp/internal/parts"
	"treadle/dsp/internal/slot"
)

const muteMS = 15

// Foot is the performance: what the player is doing now.
type Foot = motion.Foot

// Chain is the whole signal path: the row of blocks, between what guards the input and
// the limiter, the bypass and the mute. Design, Stomp, Tend and Inherit belong to the control
// side, and its other methods to the audio thread.
type Chain struct {
	row
	rate             float64
	begun            bool
	offset           *offset.Canceller
	limiter          output.Limiter
	engaged, audible parts.Fade
	peakIn, peakOut  parts.Magnitude
	raw, dry         parts.Planes
	in, out          [][]float32 // views of one run

	actions actions
	shelves [blockCount]slot.Shelf
}

// NewChain makes a chain for a sample rate in Hz and a number of outputs. Load a patch
// before the first Process.
func NewChain(rate, channels int) *Chain {
	hz := float64(rate)
	c := &Chain{
		rate:    hz,
		offset:  offset.New(hz, channels),
		limiter: output.NewLimiter(hz),
		engaged: parts.NewFade(parts.ChangeMS, hz, true),
		audible: parts.NewFade(muteMS, hz, true),
		raw:     parts.NewPlanes(channels),
		dry:     parts.NewPlanes(channels),
		in:      make([][]float32, channels),
		out:     make([][]float32, channels),
	}
	c.init(hz, channels)
	for i, t := range blocks.List {
		c.shelves[i] = slot.Shelf{Type: t, Rate: hz, Channels: channels}
	}
	return c
}

// Load changes to a patch, as soon as any crossfade between two blocks has ended. With
// clean true, as for a new preset, the wah and the mod block start from silence.
func (c *Chain) Load(p *Patch, clean bool) {
	if c.next, c.nextClean = *p, c.nextClean || clean; c.begun {
		c.offer()
	}
}

// Play moves the foot. Before the first frame, nothing glides or fades.
func (c *Chain) Play(foot *Foot) {
	if c.move(foot); c.begun && (c.engaged.On == foot.Bypass || c.audible.On == foot.Mute) {
		c.engaged.On, c.audible.On = !foot.Bypass, !foot.Mute
		c.offset.Bypass(foot.Bypass)
	}
}

// FadeIn starts a stream from silence, for a card that opens in the middle of a note.
func (c *Chain) FadeIn() { c.audible.Rise() }

func (c *Chain) begin() {
	foot := &c.motion.Foot
	c.row.begin()
	c.engaged.Jump(!foot.Bypass)
	c.offset.Bypass(foot.Bypass)
	if c.begun = true; foot.Mute {
		c.audible.Jump(false)
	}
}

// Process plays any number of frames. in and out have a slice for each channel and must
// not overlap; one input may feed two outputs. voice is the voice's sweep at each frame, or nil.
func (c *Chain) Process(in, out [][]float32, voice []float32) {
	if !c.begun {
		c.begin()
	}
	if c.actions.head.Load() != c.actions.tail.Load() {
		c.act()
	}
	frames := len(in[0])
	for at := 0; at < frames; {
		run := parts.Chunk - int(c.run.Frame%parts.Chunk)
		if c.busy {
			if run = slot.Grid - int(c.run.Frame%slot.Grid); run == slot.Grid {
				c.onGrid()
			}
		}
		if run >= frames && at == 0 {
			c.process(in, out, voice)
			return
		}
		end := min(at+run, frames)
		for i := range out {
			if c.out[i] = out[i][at:end]; i < len(in) {
				c.in[i] = in[i][at:end]
			}
		}
		c.process(c.in[:len(in)], c.out, voice[min(at, len(voice)):])
		at = end
	}
}

func (c *Chain) process(in, out [][]float32, voice []float32) {
	in = c.receive(in, out)
	raw, wet := in, out[:len(in):len(out)]
	offset := c.offset.Found()
	if offset {
		c.offset.Remove(wet)
		in = c.dry.Copy(wet)
	}
	c.run.Audio = wet
	c.row.process(voice)
	wet = c.run.Audio

	peak := parts.Peak(wet)
	if peak >= parts.NotAudio {
		silenceFaults(wet)
		peak = parts.Peak(wet)
	}
	idle := c.limiter.Idle(c.patch.limiter, peak.Value())
	if !idle || offset || !c.engaged.FullyOn() || !c.audible.FullyOn() {
		if !idle {
			c.limiter.Process(c.patch.limiter, peak.Value(), wet, c.loudest)
		}
		if c.engaged.Blend(wet, in); offset {
			c.offset.Restore(wet, raw, in)
		}
		c.audible.Blend(wet, nil)
		peak = parts.Peak(wet)
	}
	c.peakOut = max(c.peakOut, peak)
	if len(wet) < len(out) {
		copy(out[1], wet[0])
	}
	c.offset.Advance(len(in[0]))
}

// receive meters the input and copies it to out, where the blocks work in place. It
// returns the input, with silence for whatever was not audio.
func (c *Chain) receive(in, out [][]float32) [][]float32 {
	faulty := false
	for i, samples := range in {
		peak, sum := parts.Scan(out[i], samples)
		if peak >= parts.NotAudio {
			faulty = true
			silenceFaults(out[i : i+1])
			peak, sum = parts.Scan(out[i], out[i])
		}
		c.peakIn = max(c.peakIn, peak)
		c.offset.Hear(i, sum)
	}
	if faulty {
		return c.raw.Copy(out[:len(in)])
	}
	return in
}

func silenceFaults(channels [][]float32) {
	for _, samples := range channels {
		for i, x := range samples {
			if parts.MagnitudeOf(x) >= parts.NotAudio {
				samples[i] = 0
			}
		}
	}
}
