package circuit

import (
	"math"
	"slices"
)

// Changed parts glide in legs, each of which costs one reduction.
const (
	legTicks = 4
	legShare = 0.3  // of the way that is left
	legRatio = 1.4  // the most that a part changes by, so that a straight line between two networks stays near a real one
	arrived  = 1e-3 // the share of its value within which a part jumps
)

// course takes a circuit's matrix to new parts and a new wiper with no step on the
// way. The parts glide leg by leg, the network follows them tick by tick, and
// between two ticks the matrix goes in a straight line to the network's.
type course struct {
	now, slope   matrix
	steps        int // of slope, still to take
	stride, wait int // samples between two of them, and until the next
	wiper        float64

	network, goal network
	ticks         int // until the network is at its goal

	parts     []Part
	wanted    Schematic
	changing  bool // parts are not as wanted
	equations equations
	rate      float64
}

func newCourse(d Design, rate float64) course {
	// Steps at 15 kHz or so are too small and too high to hear.
	c := course{rate: rate, stride: max(1, int(rate/14700))}
	c.draw(d)
	c.parts = make([]Part, len(c.wanted.Parts))
	return c
}

func (c *course) draw(d Design) {
	c.wanted.Parts = c.wanted.Parts[:0]
	d.Draw(&c.wanted)
	c.changing = !slices.Equal(c.parts, c.wanted.Parts)
}

// arrive jumps to the last design drawn.
func (c *course) arrive(wiper float64) {
	copy(c.parts, c.wanted.Parts)
	c.goal = network{}
	c.goal.reduce(&c.equations, c.parts, c.rate)
	c.network, c.now, c.wiper = c.goal, c.goal.matrix(wiper), wiper
	c.steps, c.ticks, c.changing = 0, 0, false
}

// aim plans the samples until the next tick, and reports whether the parts are on the move.
func (c *course) aim(wiper float64, samples int) (gliding bool) {
	if c.changing && c.ticks == 0 {
		c.glide()
		c.goal.reduce(&c.equations, c.parts, c.rate)
		c.ticks = legTicks
	}
	if gliding = c.ticks > 0; gliding {
		c.network.approach(&c.goal, 1/float64(c.ticks))
		c.ticks--
	}
	if gliding || wiper != c.wiper {
		c.wiper, c.steps, c.wait = wiper, max(1, samples/c.stride), 0
		c.network.towards(&c.slope, &c.now, wiper, 1/float64(c.steps))
	}
	return gliding
}

// glide moves every part by the same share of its way, so a pot's halves keep their sum.
func (c *course) glide() {
	share, far := legShare, false
	for i := range c.parts {
		value := c.parts[i].Value
		if way := math.Abs(c.wanted.Parts[i].Value - value); way > arrived*value {
			share, far = min(share, (legRatio-1)*value/way), true
		}
	}
	if c.changing = far; !far {
		copy(c.parts, c.wanted.Parts)
	}
	for i := range c.parts {
		c.parts[i].Value += share * (c.wanted.Parts[i].Value - c.parts[i].Value)
	}
}

// advance moves on by a sample.
func (c *course) advance() {
	if c.steps > 0 {
		c.step()
	}
}

func (c *course) step() {
	if c.wait--; c.wait < 0 {
		c.now.add(&c.slope)
		c.steps, c.wait = c.steps-1, c.stride-1
	}
}
