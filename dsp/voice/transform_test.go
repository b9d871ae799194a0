package voice

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

func TestTheTransformIsThePlainDFT(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, rate := range []float64{8000, 14700, 16000, 22050, 29400} {
		ring := make([]float64, int(math.Round(windowSeconds*rate)))
		for i := range ring {
			ring[i] = random.NormFloat64()
		}
		const oldest = 101
		x := newTransform(rate, len(ring))
		x.begin(ring, oldest)
		x.finish()
		for k, got := range x.spectrum.magnitude {
			var sum complex128
			for i, weight := range x.taper {
				sum += cmplx.Rect(weight*ring[(oldest+i)%len(ring)], -2*math.Pi*float64(k*i)*x.spectrum.binHz/rate)
			}
			if want := cmplx.Abs(sum); math.Abs(got-want) > 1e-9 {
				t.Fatalf("at %v Hz, bin %d is %v, want %v", rate, k, got, want)
			}
		}
	}
}
