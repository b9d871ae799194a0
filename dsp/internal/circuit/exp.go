package circuit

import "math"

const expSteps = 256

// octave[i] is the bits of 2^(i/expSteps).
var octave = func() (bits [expSteps]uint64) {
	for i := range bits {
		bits[i] = math.Float64bits(math.Exp2(float64(i) / expSteps))
	}
	return bits
}()

// exp is e^x within a part in 10^9, for x from -700 to 700.
func exp(x float64) float64 {
	const rounder = 3 << 51 // adding it leaves the nearest whole number in the low bits
	rounded := x*(expSteps/math.Ln2) + rounder
	n := math.Float64bits(rounded)
	x -= (rounded - rounder) * (math.Ln2 / expSteps)
	return math.Float64frombits(octave[n%expSteps]+n/expSteps<<52) * (1 + x + 0.5*x*x)
}

// roughLog is ln x within 0.006, which is enough for a guess.
func roughLog(x float64) float64 {
	bits := math.Float64bits(x)
	f := math.Float64frombits(bits&(1<<52-1)|1023<<52) - 1
	return math.Ln2*(float64(int(bits>>52)-1023)+f) + 0.24*f*(1-f)
}
