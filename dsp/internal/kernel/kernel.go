// Package kernel holds the inner loops of the amp and the cab. Each is written
// in plain Go, which says what it does and runs anywhere, and in assembly for
// AVX2 with FMA and for arm64 NEON, which is used where the processor has it.
package kernel

//go:generate go run ./gen

import "math"

// Audible returns x, or 0 if it is not a finite number or is under -240 dB.
// The product of two audible numbers is never a denormal.
func Audible(x float32) float32 {
	const lowest, infinite = 87 << 23, 255 << 23 // the bits of 2^-40 and of infinity
	if math.Float32bits(x)&^(1<<31)-lowest >= infinite-lowest {
		return 0
	}
	return x
}
