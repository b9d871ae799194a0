package parts

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAllpassDotAndAddAreTheirPlainLoops(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 1))
	for count := range 70 {
		// Each has one more than is used, which must be left alone.
		a, b, sum, step := make([]float32, count+1), make([]float32, count+1), make([]float64, count+1), make([]float64, count+1)
		for i := range a {
			a[i], b[i], sum[i], step[i] = dice.Float32()-0.5, dice.Float32()-0.5, dice.Float64(), dice.Float64()
		}
		products, sums := 0.0, slices.Clone(sum)
		for i := range count {
			products += float64(a[i]) * float64(b[i])
			sums[i] += step[i]
		}
		for _, got := range []float32{Dot(a[:count], b), dotGo(a[:count], b)} {
			if math.Abs(float64(got)-products) > 1e-6 {
				t.Errorf("the dot product of %d is %g, not %g", count, got, products)
			}
		}
		if Add(sum[:count], step); !slices.Equal(sum, sums) {
			t.Errorf("adding %d differs", count)
		}
		x, delayed := slices.Clone(a), slices.Clone(b)
		allpassGo(x[:count], delayed, 0.68, 0.9)
		if Allpass(a[:count], b, 0.68, 0.9); !slices.Equal(a, x) || !slices.Equal(b, delayed) {
			t.Errorf("an allpass of %d differs", count)
		}
	}
}
