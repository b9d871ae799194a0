package capture

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
)

// lateness is the frames by which take lags dry: where the impulse response between them peaks.
func lateness(dry, take []float32, rate int) int {
	x, y := spectrum(dry, len(dry)+len(take)), spectrum(take, len(dry)+len(take))
	for k := range y {
		// A frequency's say does not depend on its level, so hum has next to none.
		// With no negative frequencies, what comes back is the response's envelope.
		z, hz := y[k]*cmplx.Conj(x[k]), float64(k)*float64(rate)/float64(len(y))
		if y[k] = 0; hz >= lowHz && hz <= highHz {
			y[k] = z * complex(1/math.Sqrt(power(z)*hz+1e-18), 0)
		}
	}
	best := 0
	for i, z := range fourier.SequenceRadix2(y) {
		if power(z) > power(y[best]) {
			best = i
		}
	}
	if best >= len(take) {
		best -= len(y)
	}
	return best
}

// undrifted is take at dry's speed, or nil if it is at that already. The clocks of a player and
// a separate recorder differ by some parts in 10^5, which over ten seconds is a cycle of the treble.
func undrifted(dry, take []float32, rate int) []float32 {
	const mostDrift = 3e-4
	third := len(dry) / 3
	last := len(dry) - third
	slip := lateness(dry[last:], take[last:], rate) - lateness(dry[:third], take[:third], rate)
	drift := float64(slip) / float64(last)
	if slip == 0 || math.Abs(drift) > mostDrift {
		return nil
	}
	// Dropping or repeating a whole frame now and then costs 0.15 dB at 5 kHz.
	steady := make([]float32, len(take))
	for i := range steady {
		steady[i] = take[min(int(float64(i)*(1+drift)+0.5), len(take)-1)]
	}
	return steady
}

// align measures take against dry, where both were recorded, and says how many frames that is.
func align(dry, take []float32, rate int) (bands []band, shared int) {
	late := lateness(dry, take, rate)
	from, to := max(0, -late), min(len(dry), len(take)-late)
	if to-from < rate/2 {
		return nil, to - from
	}
	ringing := min(to+late+rate/20, len(take))
	dry, take = dry[from:to], take[from+late:ringing]
	bands = compare(dry, take, float64(rate))
	if steady := undrifted(dry, take, rate); steady != nil {
		if other := compare(dry, steady, float64(rate)); worth(other) > worth(bands)+1 {
			bands = other
		}
	}
	return bands, to - from
}

// worth is how many clean bands a measurement amounts to.
func worth(bands []band) (sum float64) {
	for _, b := range bands {
		sum += b.weight
	}
	return sum
}
