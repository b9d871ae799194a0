// Package parts is what the blocks are built from: glides, fades, filters, delay
// lines and scratch space. Only its constructors allocate.
package parts

import "math"

// Chunk is the most frames that a block is given at once, which sizes scratch space.
const Chunk = 256

// ChangeMS is how long a switch or a knob takes to act.
const ChangeMS = 20

// Tiny is where a decaying state is cut to zero: far below hearing, and far
// above the denormal numbers that slow a processor down.
const Tiny = 1e-20

// Flushed is x, or 0 if it is under Tiny.
func Flushed(x float64) float64 {
	if x*x < Tiny*Tiny {
		return 0
	}
	return x
}

// Gain is a level in dB as a factor.
func Gain(db float64) float64 { return math.Exp(db * (math.Ln10 / 20)) }

// Unit is x held to the range 0 to 1.
func Unit(x float64) float64 {
	if x < 0 {
		return 0
	}
	if x > 1 {
		return 1
	}
	return x
}
