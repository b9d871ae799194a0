package parts

import "math"

// Glide is a knob's value. It goes to each new target in ChangeMS along a cubic, which
// keeps the speed that it had, so there is no corner to click, and arrives exactly. It
// is counted in frames, so it is the same however they are cut into buffers, and it
// never leaves the range of its targets.
type Glide struct {
	target, a, b float64 // the value is target + u^2 (a + b u), as u falls from 1 to 0
	perFrame     float64
	left, length int
}

// NewGlide rests at 0.
func NewGlide(rate float64) Glide { return NewGlideOver(ChangeMS, rate) }

// NewGlideOver takes another time than ChangeMS.
func NewGlideOver(ms, rate float64) Glide {
	length := max(int(ms*rate/1000), 1)
	return Glide{length: length, perFrame: 1 / float64(length)}
}

// To sets a new target.
func (g *Glide) To(target float64) {
	if target == g.target {
		return
	}
	now, u := g.Now(), float64(g.left)*g.perFrame
	distance, speed := now-target, u*(2*g.a+3*g.b*u)
	// The most speed that passes neither the new target nor, before it turns round, the old.
	most := 3 * math.Abs(distance)
	if speed*distance < 0 {
		most = 6 * max(math.Copysign(1, speed)*(now-g.target), 0)
	}
	speed = min(max(speed, -most), most)
	g.target, g.a, g.b, g.left = target, 3*distance-speed, speed-2*distance, g.length
}

// Arrive jumps to the target.
func (g *Glide) Arrive() { g.left = 0 }

// Moving is false once it has arrived.
func (g *Glide) Moving() bool { return g.left > 0 }

// Now is the value.
func (g *Glide) Now() float64 { return g.at(g.left) }

func (g *Glide) at(left int) float64 {
	u := float64(left) * g.perFrame
	return g.target + u*u*(g.a+g.b*u)
}

// Next moves on by a frame, and returns the value.
func (g *Glide) Next() float64 {
	if g.left == 0 {
		return g.target
	}
	g.left--
	return g.at(g.left)
}

// Skip moves on by some frames, and returns the value.
func (g *Glide) Skip(frames int) float64 {
	g.left = max(g.left-frames, 0)
	return g.at(g.left)
}

// Scale uses the glide as a gain on every channel, and moves on. Unity changes no bit.
func (g *Glide) Scale(channels [][]float32) {
	if g.left > 0 || g.target != 1 {
		g.scale(channels)
	}
}

func (g *Glide) scale(channels [][]float32) {
	moving, gain := min(g.left, len(channels[0])), float32(g.target)
	for _, samples := range channels {
		for i := range samples[:moving] {
			samples[i] *= float32(g.at(g.left - 1 - i))
		}
		Scale(samples[moving:], gain)
	}
	g.left -= moving
}
