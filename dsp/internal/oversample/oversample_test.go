package oversample

import (
	"math"
	"math/cmplx"
	"testing"
)

func sine(hz, rate float64, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = math.Cos(2 * math.Pi * hz * float64(i) / rate)
	}
	return x
}

// heard is the size and phase of one frequency in the second half of x.
func heard(x []float64, hz, rate float64) (sum complex128) {
	for i := len(x) / 2; i < len(x); i++ {
		sum += cmplx.Rect(4*x[i]/float64(len(x)), -2*math.Pi*hz*float64(i)/rate)
	}
	return sum
}

func TestTheGuitarPassesAndItsImagesDoNot(t *testing.T) {
	const rate, frames = 48000, 960
	for _, factor := range []int{1, 2, 4, 8} {
		s, fineRate := New(rate, 44100*float64(factor), frames), rate*float64(factor)
		if s.Factor() != factor {
			t.Fatalf("the factor is %d, not %d", s.Factor(), factor)
		}
		for _, hz := range []float64{100, 5000, 19000} {
			s.Reset()
			x := sine(hz, rate, frames)
			fine := s.Up(x)
			for image := rate - hz; image < fineRate; image += rate {
				if size := cmplx.Abs(heard(fine, image, fineRate)); image < fineRate-rate && size > 3.2e-4 {
					t.Errorf("x%d: %v Hz has an image of %g at %v Hz", factor, hz, size, image)
				}
			}
			s.Down(x)
			back := heard(x, hz, rate)
			if math.Abs(cmplx.Abs(back)-1) > 1e-4 {
				t.Errorf("x%d: %v Hz comes back at %g", factor, hz, cmplx.Abs(back))
			}
			if late := -cmplx.Phase(back) / (2 * math.Pi * hz) * rate; hz == 100 && (math.Abs(late-s.Delay()) > 0.01 || late > 0.0002*rate) {
				t.Errorf("x%d: it is %.2f frames late, and says %.2f", factor, late, s.Delay())
			}
		}
	}
}

func TestHighHarmonicsDoNotFoldBack(t *testing.T) {
	const rate, frames = 48000, 960
	s := New(rate, 4*rate, frames)
	for _, hz := range []float64{29000, 47000, 70000, 95000} {
		x := make([]float64, frames)
		copy(s.Up(x), sine(hz, 4*rate, 4*frames))
		s.Down(x)
		if size := cmplx.Abs(heard(x, hz, rate)); size > 3.2e-4 {
			t.Errorf("%v Hz folds back at %g", hz, size)
		}
	}
}
