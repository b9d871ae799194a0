package riff

import (
	"math"
	"math/rand/v2"
)

// Seconds that a string takes to fall by 60 dB.
const (
	ringing   = 2.5
	damped    = 0.06
	scratched = 0.09
)

// loopFrames holds one period of the low E, and is a power of two.
const loopFrames = 1024

// stroke is the pick meeting one string.
type stroke struct {
	wait      int // frames from now
	hz, force float64
	scratch   bool
}

// wire is a string after Karplus and Strong (1983): a wave goes round a delay
// of one period, losing a little, and most of its treble, each time.
type wire struct {
	loop   [loopFrames]float64
	at     int
	period float64 // frames
	keep   float64 // what is left after one period
	stroke stroke
	age    int // frames since the pick struck
	due    bool
	coming stroke
}

func (w *wire) pluck(s stroke) { w.coming, w.due = s, true }

func (w *wire) damp() { w.fade(damped) }

func (w *wire) fade(seconds float64) { w.keep = math.Pow(1e-3, w.period/(seconds*Rate)) }

// back reads the wave as it was some frames ago.
func (w *wire) back(frames float64) float64 {
	whole := int(frames)
	near, far := w.loop[(w.at-whole)&(loopFrames-1)], w.loop[(w.at-whole-1)&(loopFrames-1)]
	return near + (far-near)*(frames-float64(whole))
}

func (w *wire) next(dice *rand.Rand) float64 {
	if w.due {
		if w.coming.wait--; w.coming.wait < 0 {
			w.stroke, w.due, w.age, w.period = w.coming, false, 0, Rate/w.coming.hz
			w.fade(ringing)
			if w.stroke.scratch {
				w.fade(scratched)
			}
		}
	}
	if w.period == 0 {
		return 0
	}
	const dull = 0.08 // each neighbour's share in the loop's low-pass, which is symmetric and so keeps the pitch
	x := w.keep * ((1-2*dull)*w.back(w.period) + dull*(w.back(w.period-1)+w.back(w.period+1)))
	if along := float64(w.age) / w.period; along < 1 {
		w.age++
		x = w.stroke.shape(along, 2*dice.Float64()-1)
	}
	if math.Abs(x) < 1e-20 {
		x = 0
	}
	w.loop[w.at] = x
	// A pickup hears the wave less its reflection from the bridge.
	const pickupPlace = 0.11 // of the string's length
	heard := x - w.back(pickupPlace*w.period)
	w.at = (w.at + 1) & (loopFrames - 1)
	return heard
}

// shape is the string's speed over its first period: a pulse as wide as the
// pick is far from the bridge, with the noise of the pick.
func (s stroke) shape(along, noise float64) float64 {
	const pickPlace = 0.17
	pulse := -pickPlace
	if along < pickPlace {
		pulse++
	}
	if s.scratch {
		return s.force * (0.3*pulse + 0.7*noise)
	}
	return s.force * (0.8*pulse + 0.15*noise)
}

// pickup is the resonant low-pass that a single coil makes with its cable.
type pickup struct {
	tune, band, low float64
}

func newPickup() pickup { return pickup{tune: 2 * math.Sin(math.Pi*3400/Rate)} }

func (p *pickup) next(x float64) float64 {
	const q = 1.3
	p.low += p.tune * p.band
	p.band += p.tune * (x - p.low - p.band/q)
	return p.low
}
