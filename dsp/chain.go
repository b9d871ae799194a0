package dsp

const (
	// crossfadeMS is the length of every change of mode, bypass or sound.
	crossfadeMS = 20
	muteMS      = 15
)

// Chain is the whole signal path. All its methods belong to the audio thread.
type Chain struct {
	playing, leaving *lane
	crossfade        fade
	next             *Patch // waiting for the crossfade in hand to end
	nextClean        bool
	foot             Foot // until the stream begins
	begun            bool
	limiter          limiter
	engaged, audible fade
	peakIn, peakOut  magnitude

	clean, old planes
	in, out    [][]float32 // views of one chunk
	loudest    []float32
}

// NewChain makes a chain for a sample rate in Hz. Load a patch before the first Process.
func NewChain(rate, channels int) *Chain {
	hz := float64(rate)
	return &Chain{
		playing:   newLane(hz, channels),
		leaving:   newLane(hz, channels),
		crossfade: newFade(crossfadeMS, hz, true),
		foot:      Foot{Position: 0.5},
		limiter:   newLimiter(hz),
		engaged:   newFade(crossfadeMS, hz, true),
		audible:   newFade(muteMS, hz, true),
		clean:     newPlanes(channels),
		old:       newPlanes(channels),
		in:        make([][]float32, channels),
		out:       make([][]float32, channels),
		loudest:   make([]float32, chunk),
	}
}

// Load crossfades to a patch, as soon as any earlier crossfade has ended. With
// clean true its filters start from silence. The patch must not change until
// another is loaded.
func (c *Chain) Load(p *Patch, clean bool) {
	c.next, c.nextClean = p, clean || c.next != nil && c.nextClean
}

// Play moves the foot. Before the first frame, nothing glides or fades.
func (c *Chain) Play(foot *Foot) {
	if !c.begun {
		c.foot = *foot
		return
	}
	c.engaged.on, c.audible.on = !foot.Bypass, !foot.Mute
	c.playing.play(foot)
	if !c.crossfade.fullyOn() {
		c.leaving.play(foot)
	}
}

// FadeIn starts a stream from silence, for a card that opens in the middle of a note.
func (c *Chain) FadeIn() { c.audible.at = 0 }

func (c *Chain) begin() {
	c.playing.begin(c.next, &c.foot)
	c.next, c.begun = nil, true
	c.engaged.jump(!c.foot.Bypass)
	if c.audible.on = !c.foot.Mute; c.foot.Mute {
		c.audible.jump(false)
	}
}

// Process plays any number of frames. in and out have a slice for each channel
// and must not overlap. voice is the voice's sweep at each frame, or nil.
func (c *Chain) Process(in, out [][]float32, voice []float32) {
	if !c.begun {
		c.begin()
	}
	frames := len(in[0])
	for at := 0; at < frames; {
		sung := voice[min(at, len(voice)):]
		if c.next != nil && c.crossfade.fullyOn() {
			c.playing, c.leaving = c.leaving, c.playing
			c.playing.takeOver(c.leaving, c.next, c.nextClean, sung)
			c.next, c.crossfade.at = nil, 0
		}
		run := min(frames-at, chunk)
		if !c.crossfade.fullyOn() {
			run = min(run, c.crossfade.left())
		}
		if run == frames {
			c.process(in, out, sung)
			return
		}
		for i := range c.in {
			c.in[i], c.out[i] = in[i][at:at+run], out[i][at:at+run]
		}
		c.process(c.in, c.out, sung)
		at += run
	}
}

func (c *Chain) process(in, out [][]float32, voice []float32) {
	peak := peakOf(in)
	if peak >= notAudio {
		in = c.clean.cleaned(in)
		peak = peakOf(in)
	}
	c.peakIn = max(c.peakIn, peak)

	c.playing.process(in, out, voice)
	limit := c.playing.patch.limiter
	if !c.crossfade.fullyOn() {
		c.leaving.process(in, c.old.cut(len(in[0])), voice)
		c.crossfade.blend(out, c.old)
		limit = limit || c.leaving.patch.limiter
	}

	peak = peakOf(out)
	idle := c.limiter.idle(limit, peak.value())
	if !idle || !c.engaged.fullyOn() || !c.audible.fullyOn() {
		if !idle {
			c.limiter.process(limit, out, c.loudest)
		}
		c.engaged.blend(out, in)
		c.audible.blend(out, nil)
		peak = peakOf(out)
	}
	c.peakOut = max(c.peakOut, peak)
}
