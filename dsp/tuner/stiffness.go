package tuner

import (
	"math"
	"slices"
)

const (
	stray    = 0.0035 // 6 cents: a partial further from the fit is another string's
	stiffest = 0.002  // several times a thick bass string's
)

// partial is one of a string's modes.
type partial struct {
	number int // 1 for the fundamental
	hz     float64
	share  float64 // of the sound's power
	// muddied marks one that hum may have pulled aside. It is heard, but hardly measured.
	muddied bool
}

// stiffString has partial k at k pitch sqrt(1 + stiffness k²). Taking those for
// exact harmonics, as the waveform's period does, reads a wound string cents sharp.
type stiffString struct{ pitch, stiffness float64 }

func (s stiffString) hz(number int) float64 {
	k := float64(number)
	return k * s.pitch * math.Sqrt(1+s.stiffness*k*k)
}

// fitString fits (hz/k)², a line in k², by least squares. Noise moves each
// partial's hz/k in inverse proportion to k and to its amplitude.
func fitString(found []partial) stiffString {
	var sum, sumX, sumY, sumXX, sumXY float64
	for _, p := range found {
		x := float64(p.number * p.number)
		y, weight := p.hz*p.hz/x, p.share*x
		if p.muddied {
			weight /= 100
		}
		sum, sumX, sumY, sumXX, sumXY = sum+weight, sumX+weight*x, sumY+weight*y, sumXX+weight*x*x, sumXY+weight*x*y
	}
	meanX, meanY := sumX/sum, sumY/sum
	// With one partial, or nearly, there is no slope to find: the 0.05 makes it 0.
	slope := (sumXY/sum - meanX*meanY) / (sumXX/sum - meanX*meanX + 0.05)
	slope = min(max(slope, 0), stiffest*meanY/(1+stiffest*meanX))
	intercept := meanY - slope*meanX
	return stiffString{math.Sqrt(intercept), slope / intercept}
}

// dropStrays removes partials, the worst first, until the rest fit one string,
// and returns its fundamental.
func dropStrays(found []partial) (hz float64, kept []partial) {
	for len(found) > 0 {
		fit := fitString(found)
		worst, furthest := 0, 0.0
		for i, p := range found {
			off := math.Abs(p.hz/fit.hz(p.number) - 1)
			if p.muddied {
				off /= 5
			}
			if !(off <= furthest) {
				worst, furthest = i, off
			}
		}
		if furthest <= stray {
			return fit.hz(1), found
		}
		found = slices.Delete(found, worst, worst+1)
	}
	return 0, found
}
