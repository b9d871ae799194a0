package dsp

import "treadle/dsp/pedalboard"

// Chain is the whole signal path. All its methods belong to the audio thread.
type Chain struct {
	board *pedalboard.Chain
	patch pedalboard.Patch
}

// NewChain makes a chain for a sample rate in Hz. Load a patch before the first Process.
func NewChain(rate, channels int) *Chain {
	c := &Chain{board: pedalboard.NewChain(rate, channels)}
	// Load has no control side to make its blocks on, so every one is made now.
	for i, model := range models {
		c.board.Design(&c.patch, settingsOf(map[string]any{"wah.model": model, "mod.effect": effects[i%len(effects)]}))
	}
	c.board.Design(&c.patch, settingsOf(nil))
	return c
}

// Load glides or crossfades to a patch, as soon as any earlier crossfade has ended.
// With clean true its filters start from silence.
func (c *Chain) Load(p *Patch, clean bool) {
	c.board.Design(&c.patch, p.settings)
	c.board.Load(&c.patch, clean)
}

// Play moves the foot. Before the first frame, nothing glides or fades.
func (c *Chain) Play(foot *Foot) { c.board.Play((*pedalboard.Foot)(foot)) }

// FadeIn starts a stream from silence, for a card that opens in the middle of a note.
func (c *Chain) FadeIn() { c.board.FadeIn() }

// Process plays any number of frames. in and out have a slice for each channel
// and must not overlap. voice is the voice's sweep at each frame, or nil.
func (c *Chain) Process(in, out [][]float32, voice []float32) { c.board.Process(in, out, voice) }
