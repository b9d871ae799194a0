// Package resample changes the sample rate of a stream with a Kaiser-windowed
// sinc. It reads ahead instead of delaying, and keeps time in whole numbers,
// so it neither lags nor drifts.
package resample

import (
	"errors"
	"io"
	"math"
)

// Source gives up to len(planes[0]) frames, at least one unless it returns an
// error. io.EOF ends the stream.
type Source func(planes [][]float32) (int, error)

// Converter pulls from a Source. It allocates nothing after New.
type Converter struct {
	source   Source
	up, down int // the ratio of the rates, in lowest terms
	kernel   kernel

	window [][]float32 // input, of which [at, filled) is still needed
	view   [][]float32
	at     int
	filled int
	phase  int  // the next output lies phase/up past its input frame
	owed   int  // input frames from that one on that are real, not padding
	ended  bool // the source has
}

// New converts channels from one rate to another, in Hz. NaN and infinite
// samples count as silence.
func New(source Source, channels, from, to int) *Converter {
	const block = 2048
	common := gcd(from, to)
	c := &Converter{source: source, up: to / common, down: from / common, view: make([][]float32, channels)}
	c.kernel = newKernel(c.up, c.down)
	c.filled = c.kernel.before // silence before the stream
	for range channels {
		c.window = append(c.window, make([]float32, c.kernel.taps+block))
	}
	return c
}

// Read fills planes, one for each channel, unless the stream ends first. After
// the last frame it returns 0 and io.EOF.
func (c *Converter) Read(planes [][]float32) (int, error) {
	for i := range planes[0] {
		for c.at+c.kernel.taps > c.filled {
			if err := c.refill(); err != nil {
				return i, err
			}
		}
		if c.ended && c.owed <= 0 {
			if i == 0 {
				return 0, io.EOF
			}
			return i, nil
		}
		for channel, window := range c.window {
			planes[channel][i] = c.kernel.apply(window[c.at:c.at+c.kernel.taps], c.phase)
		}
		c.phase += c.down
		step := c.phase / c.up
		c.phase -= step * c.up
		c.at += step
		c.owed -= step
	}
	return len(planes[0]), nil
}

// refill slides the window and tops it up, with silence once the source ends.
func (c *Converter) refill() error {
	for channel, window := range c.window {
		kept := copy(window, window[c.at:c.filled])
		c.view[channel] = window[kept:]
	}
	c.filled, c.at = c.filled-c.at, 0
	if c.ended {
		for _, room := range c.view {
			clear(room)
		}
		c.filled += len(c.view[0])
		return nil
	}
	n, err := c.source(c.view)
	for _, fresh := range c.view {
		for i, x := range fresh[:n] {
			if !(math.Abs(float64(x)) <= math.MaxFloat32) {
				fresh[i] = 0
			}
		}
	}
	c.filled += n
	c.owed += n
	if c.ended = errors.Is(err, io.EOF); c.ended {
		return nil
	}
	return err
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
