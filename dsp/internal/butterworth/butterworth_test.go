package butterworth

import (
	"math"
	"testing"
)

func TestFiltersHaveButterworthsResponse(t *testing.T) {
	const rate, corner = 16000, 700
	for _, order := range []int{2, 4, 6} {
		for _, hz := range []float64{200, 700, 1000, 3000} {
			ratio := math.Pow(math.Tan(math.Pi*hz/rate)/math.Tan(math.Pi*corner/rate), float64(2*order))
			for i, f := range []Filter{LowPass(order, corner, rate), HighPass(order, corner, rate)} {
				power := 0.0
				for n := range 2 * rate {
					if y := f.Next(math.Sin(2 * math.Pi * hz * float64(n) / rate)); n >= rate {
						power += 2 * y * y / rate
					}
				}
				if want := []float64{1, ratio}[i] / (1 + ratio); math.Abs(power/want-1) > 1e-6 {
					t.Errorf("filter %d of order %d passes %g of %v Hz, want %g", i, order, power, hz, want)
				}
			}
		}
	}
}

func TestSilenceNeverDecaysIntoDenormals(t *testing.T) {
	for _, f := range []Filter{LowPass(6, 500, 16000), HighPass(6, 700, 16000)} {
		f.Next(1)
		for n := range 100000 {
			// Callers square what comes out.
			if y := f.Next(0); y != 0 && math.Abs(y) < 1e-150 {
				t.Fatalf("sample %d is %g", n, y)
			}
		}
	}
}

func TestADecimatorKeepsEveryThirdFrameAndNoNaN(t *testing.T) {
	d, kept, last := NewDecimator(48000, 14700, 6500), 0, 0.0
	d.Next(float32(math.NaN()))
	for range 299 {
		if x, due := d.Next(0.5); due {
			kept, last = kept+1, x
		}
	}
	if d.Rate != 16000 || kept != 100 || !(math.Abs(last-0.5) < 1e-6) {
		t.Errorf("%d samples at %v Hz, ending at %v", kept, d.Rate, last)
	}
}
