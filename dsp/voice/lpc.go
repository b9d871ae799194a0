package voice

import (
	"math"
	"math/cmplx"
)

const (
	order         = 4
	predictorRate = 4000 // Hz: room for two formants, which is what four coefficients can hold
)

// predictor is the frequency of a linear predictor's strongest resonance.
//
// The autocorrelation is taken from the power spectrum up to 2 kHz, which is
// that of the voice resampled at 4 kHz through a perfect filter (Makhoul's
// selective linear prediction).
type predictor struct {
	cosines      [][order + 1]float64 // by bin and lag
	coefficients [order + 1]float64
}

func newPredictor(s *spectrum) *predictor {
	_, end := s.bins(0, predictorRate/2)
	p := &predictor{cosines: make([][order + 1]float64, end)}
	// Bin 0 is left at nothing: a card's DC offset is no formant.
	for bin := 1; bin < end; bin++ {
		for lag := range order + 1 {
			p.cosines[bin][lag] = math.Cos(2 * math.Pi * float64(lag*bin) * s.binHz / predictorRate)
		}
	}
	return p
}

func (p *predictor) step(n int, s *spectrum) (float64, bool) {
	if n == 0 {
		var correlation [order + 1]float64
		for bin := range p.cosines {
			power := s.magnitude[bin] * s.magnitude[bin]
			for lag := range correlation {
				correlation[lag] += power * p.cosines[bin][lag]
			}
		}
		p.coefficients = levinson(correlation)
		return 0, false
	}
	hz, largest := math.NaN(), 0.0
	for _, root := range roots(p.coefficients) {
		if imag(root) > 1e-4 && squared(root) > largest {
			hz, largest = cmplx.Phase(root)*predictorRate/(2*math.Pi), squared(root)
		}
	}
	return hz, true
}

// levinson solves for the error filter 1 + a1/z + ... + a4/z^4.
func levinson(r [order + 1]float64) [order + 1]float64 {
	a := [order + 1]float64{1}
	residue := r[0] * (1 + 1e-9) // a trace of noise, as a pure tone leaves none
	for m := 1; m <= order; m++ {
		reflection := 0.0
		for i := range m {
			reflection -= a[i] * r[m-i] / residue
		}
		previous := a
		for i := 1; i <= m; i++ {
			a[i] += reflection * previous[m-i]
		}
		residue *= 1 - reflection*reflection
	}
	return a
}

// roots solves z^4 + a1 z^3 + ... + a4 = 0 by the Durand-Kerner iteration,
// which takes about ten rounds. An eigenvalue solver would allocate.
func roots(a [order + 1]float64) [order]complex128 {
	z := [order]complex128{0.7 + 0.6i, -0.5 + 0.7i, -0.6 - 0.5i, 0.6 - 0.7i}
	for range 40 {
		moved := 0.0
		for i := range z {
			value, apart := complex(1, 0), complex(1, 0)
			for j := range z {
				value = value*z[i] + complex(a[j+1], 0)
				if j != i {
					apart *= z[i] - z[j]
				}
			}
			shift := value * cmplx.Conj(apart) * complex(1/(squared(apart)+floor), 0)
			z[i] -= shift
			moved += squared(shift)
		}
		if moved < 1e-14 {
			break
		}
	}
	return z
}

func squared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }
