package wah

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"treadle/dsp/internal/parts"
)

func TestTheAssemblyIsThePlainLoop(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 1))
	var fast, plain filter
	for run := range 2000 {
		var aims []aim
		var x []float32
		for range 1 + dice.IntN(5) {
			frames := []int{1 + dice.IntN(16), 8, 16}[run%3]
			for range frames {
				x = append(x, float32(dice.NormFloat64()*float64(1-run/1000))) // the second half is a tail
			}
			voicing := parts.Voicing{K: 0.1 + dice.Float64(), High: dice.Float64(), Band: dice.Float64(), Low: dice.Float64()}
			w := 0.01 + dice.Float64()/4
			between := [2]parts.SVF{voicing.SVF(w, 0.2, 0.8), voicing.SVF(1.1*w, 0.2, 0.8)}
			aims = append(aims, aim{&between, dice.Float64(), 1 / float64(frames), len(x)})
			if frames > 1 && dice.IntN(8) == 0 {
				aims[len(aims)-1].to--
				aims = append(aims, aim{to: len(x)})
			}
		}
		y := slices.Clone(x)
		fast.play(aims, y)
		plain.each(aims, x, svf)
		for n := range x {
			if math.Abs(float64(y[n]-x[n])) > 1e-6 {
				t.Fatalf("run %d, frame %d: %g, not %g", run, n, y[n], x[n])
			}
		}
	}
	if fast.s1 != 0 || fast.rv != 0 {
		t.Errorf("the tail is left at %g", fast.s1)
	}
}
