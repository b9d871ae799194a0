// Package convolve convolves a stream with a long impulse response: exactly,
// with no delay, and at an even cost however the stream is cut into buffers.
//
// The first taps are applied directly. The rest are applied by overlap-save in
// partitions, short ones first and then long (Gardner, "Efficient Convolution
// without Input-Output Delay", 1995). A tier of partitions of n taps starts 2n
// taps in, so that it has n frames over which to spread its work on each block.
package convolve

import (
	"slices"

	"treadle/dsp/internal/kernel"
)

// The partitions' lengths.
const (
	short = 64
	long  = 1024
)

// direct is the number of taps that need no transform.
const direct = 2 * short

// A Response is an impulse response, cut up and transformed. It never changes.
type Response struct {
	first []float32 // the direct taps, last first
	tiers []partitions
}

// NewResponse keeps nothing of taps.
func NewResponse(taps []float32) *Response {
	r := &Response{first: make([]float32, direct)}
	copy(r.first, taps)
	slices.Reverse(r.first)
	// Long partitions pay for their transforms only if they replace many short ones.
	split := len(taps)
	if split > 3*long {
		split = 2 * long
	}
	if split > direct {
		r.tiers = append(r.tiers, newPartitions(taps[direct:split], short))
	}
	if len(taps) > split {
		r.tiers = append(r.tiers, newPartitions(taps[split:], long))
	}
	return r
}

// Bytes returns the memory that it takes, and that each Convolver does.
func (r *Response) Bytes() (shared, each int) {
	shared, each = direct, direct+3*short+3*kernel.FilterGroup
	for _, p := range r.tiers {
		shared += len(p.spectra) + len(p.transform)*p.size
		each += p.floats()
	}
	return 4 * shared, 4 * each
}

// A Convolver is a Response and the past of one stream. Its methods do not allocate.
type Convolver struct {
	first []float32
	tiers []tier
	at    int // in the short block
	// heard is the frames that the direct taps reach back to, then the short block.
	heard [direct + short + kernel.FilterGroup]float32
	// tail is what the tiers add to the short block.
	tail, out [short + kernel.FilterGroup]float32
}

// NewConvolver returns one with a past of silence.
func (r *Response) NewConvolver() *Convolver {
	c := &Convolver{first: r.first}
	for _, p := range r.tiers {
		c.tiers = append(c.tiers, newTier(p))
	}
	return c
}

// Reset gives it a past of silence.
func (c *Convolver) Reset() {
	*c = Convolver{first: c.first, tiers: c.tiers}
	for i := range c.tiers {
		c.tiers[i].reset()
	}
}

// Process convolves any number of frames in place.
func (c *Convolver) Process(x []float32) {
	for len(x) > 0 {
		n := min(len(x), short-c.at)
		in := c.heard[direct+c.at:][:n]
		for i, sample := range x[:n] {
			in[i] = kernel.Audible(sample)
		}
		kernel.Filter(c.out[:], c.tail[c.at:], c.first, c.heard[c.at+1:], n)
		x = x[copy(x, c.out[:n]):]
		for i := range c.tiers {
			c.tiers[i].hear(in)
		}
		if c.at += n; c.at == short {
			c.nextBlock()
		}
	}
}

func (c *Convolver) nextBlock() {
	c.at = 0
	copy(c.heard[:direct], c.heard[short:])
	for i := range c.tiers {
		if due := c.tiers[i].due(); i == 0 {
			copy(c.tail[:], due[:])
		} else {
			for t, sample := range due {
				c.tail[t] += sample
			}
		}
	}
}
