// Package offset takes out the steady voltage that a cheap sound card adds to the
// guitar, which would hold an envelope open and thump at every switch. A high-pass
// would change every take; this changes none that has no offset.
package offset

import (
	"math"

	"treadle/dsp/internal/parts"
)

const (
	// An offset is believed when this many half seconds in a row agree on it.
	windows = 4
	// least is -54 dBFS, under which no source or switch is troubled. Over most, it is a signal.
	least, most = 0.002, 0.125
	// easeMS is slow enough to be under hearing.
	easeMS = 400
)

// Canceller belongs to the audio thread.
type Canceller struct {
	channels []channel
	window   int // in frames: a whole number of chunks
	age      int
	found    bool
	// A true bypass passes the offset too. It is eased in afterwards, so that the switch is quiet.
	restored parts.Fade
}

type channel struct {
	sum    int32
	means  [windows]float64
	offset parts.Glide
}

// New knows of no offset.
func New(rate float64, channels int) *Canceller {
	c := &Canceller{
		channels: make([]channel, channels),
		window:   max(int(rate/2)/parts.Chunk, 1) * parts.Chunk,
		restored: parts.NewFade(easeMS, rate, false),
	}
	for i := range c.channels {
		c.channels[i].offset = parts.NewGlideOver(easeMS, rate)
	}
	return c
}

// Hear adds a run's sum from [parts.Scan] to a channel's.
func (c *Canceller) Hear(channel int, sum int32) { c.channels[channel].sum += sum }

// Advance ends a run, which must not have crossed a multiple of parts.Chunk.
func (c *Canceller) Advance(frames int) {
	if c.age += frames; c.age == c.window {
		c.measure()
	}
}

func (c *Canceller) measure() {
	c.age, c.found = 0, false
	for i := range c.channels {
		ch := &c.channels[i]
		copy(ch.means[:], ch.means[1:])
		ch.means[windows-1], ch.sum = float64(ch.sum)/parts.SumScale/float64(c.window), 0
		low, high, mean := math.Inf(1), math.Inf(-1), 0.0
		for _, m := range ch.means {
			low, high, mean = min(low, m), max(high, m), mean+m/windows
		}
		switch size := math.Abs(mean); {
		case max(high, -low) < least/2:
			ch.offset.To(0)
		case size >= least && size <= most && high-low < size/2:
			ch.offset.To(mean)
		}
		c.found = c.found || ch.offset.Moving() || ch.offset.Now() != 0
	}
}

// Found reports whether there is anything for Remove to do.
func (c *Canceller) Found() bool { return c.found }

// Remove takes the offset out of a run.
func (c *Canceller) Remove(channels [][]float32) {
	for i, samples := range channels {
		offset := &c.channels[i].offset
		for n := range samples {
			samples[n] -= float32(offset.Next())
		}
	}
}

// Bypass says whether the pedal is bypassed. With no offset there is nothing to ease.
func (c *Canceller) Bypass(on bool) {
	if c.restored.On = on; !c.found {
		c.restored.Jump(on)
	}
}

// Restore puts back into out, as far as the pedal is bypassed, what Remove took
// from raw to leave clean.
func (c *Canceller) Restore(out, raw, clean [][]float32) {
	if c.restored.FullyOff() {
		return
	}
	for i, samples := range out {
		from := min(i, len(raw)-1)
		for n := range samples {
			samples[n] = float32(float64(samples[n]) + c.restored.Ahead(n)*(float64(raw[from][n])-float64(clean[from][n])))
		}
	}
	c.restored.Advance(len(out[0]))
}
