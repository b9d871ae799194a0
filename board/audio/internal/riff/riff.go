// Package riff synthesises the virtual board's guitarist: four bars of funk in
// E, for ever, on a clean single-coil guitar that peaks at about -12 dBFS.
package riff

import (
	"math"
	"math/rand/v2"
)

// Rate is the sample rate of the riff, in Hz.
const Rate = 48000

const (
	stepFrames  = Rate * 60 / (4 * 100) // a sixteenth note at 100 beats a minute
	swingFrames = stepFrames / 9        // how late the off sixteenths fall
	rakeFrames  = Rate / 400            // from one string to the next in a strum
	level       = 0.27
)

// score has a letter for each sixteenth note: a grip, "x" for a scratch across
// damped strings, "-" to let ring and "." to damp.
const score = "E-x9.x9xxx9-x89." + "e.geab-xx9x9-xT9" + "E-x9.x9xxx9-x89." + "A-xAx.AxTx9-dbag"

// grips gives the fret on each string, low E first; off is a string not struck.
const off = -1

var grips = map[byte][6]int{
	'E': {0, 7, 6, 7, 7, 7},     // E9 over the open string
	'9': {off, 7, 6, 7, 7, 7},   // E9
	'8': {off, 6, 5, 6, 6, 6},   // a fret below, to lead into it
	'T': {off, off, 6, 7, 7, 9}, // E13
	'A': {5, off, 5, 6, 7, 7},   // A13
	'x': {off, off, 6, 7, 7, 7}, // the hand rests where it was
	'e': {0, off, off, off, off, off},
	'g': {3, off, off, off, off, off},
	'a': {5, off, off, off, off, off},
	'b': {off, 2, off, off, off, off},
	'd': {off, 5, off, off, off, off},
}

// openNotes is standard tuning, in MIDI note numbers.
var openNotes = [6]int{40, 45, 50, 55, 59, 64}

// Riff is the guitarist. Every one plays the same performance.
type Riff struct {
	strings [6]wire
	pickup  pickup
	dice    *rand.Rand
	step    int
	left    int // frames until the next step
}

// New starts at the first beat.
func New() *Riff {
	return &Riff{dice: rand.New(rand.NewPCG(8, 47)), pickup: newPickup()}
}

// Read fills the first plane. It never ends or fails.
func (r *Riff) Read(planes [][]float32) (int, error) {
	for i := range planes[0] {
		if r.left == 0 {
			r.play()
		}
		r.left--
		sum := 0.0
		for s := range r.strings {
			sum += r.strings[s].next(r.dice)
		}
		// A funk player's compressor, in its simplest form.
		planes[0][i] = float32(level * math.Tanh(r.pickup.next(sum)))
	}
	return len(planes[0]), nil
}

// play moves both hands for the next sixteenth note.
func (r *Riff) play() {
	mark, upstroke := score[r.step], r.step%2 == 1
	r.step = (r.step + 1) % len(score)
	r.left = stepFrames + swingFrames
	force := 0.9 + 0.2*r.dice.Float64()
	if upstroke {
		r.left, force = stepFrames-swingFrames, 0.8*force
	}
	if mark == '-' {
		return
	}
	for s := range r.strings {
		r.strings[s].damp()
	}
	grip, ok := grips[mark]
	if !ok {
		return
	}
	struck := 0
	for _, fret := range grip {
		if fret != off {
			struck++
		}
	}
	wait := 0
	for n := range grip {
		s := n
		if upstroke {
			s = len(grip) - 1 - n
		}
		if grip[s] != off {
			hz := 440 * math.Exp2(float64(openNotes[s]+grip[s]-69)/12)
			r.strings[s].pluck(stroke{wait: wait, hz: hz, force: force / math.Sqrt(float64(struck)), scratch: mark == 'x'})
			wait += rakeFrames
		}
	}
}
