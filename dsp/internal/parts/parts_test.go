package parts

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAGlideArrivesExactlyAndNeverLeavesItsTargetsRange(t *testing.T) {
	dice, g := rand.New(rand.NewPCG(1, 1)), NewGlide(48000)
	for range 5000 {
		g.To([]float64{0, 1, dice.Float64(), min(max(g.Now()+0.01*dice.NormFloat64(), 0), 1)}[dice.IntN(4)])
		for range dice.IntN(1 << dice.IntN(11)) {
			if x := g.Next(); x < -1e-12 || x > 1+1e-12 {
				t.Fatalf("it reaches %g", x)
			}
		}
	}
	g.To(0.3)
	if g.Skip(959); !g.Moving() || g.Next() != 0.3 || g.Moving() {
		t.Errorf("after 20 ms it is at %g", g.Now())
	}
}

func TestALineGivesBackWhatWasWritten(t *testing.T) {
	line := NewLine(13)
	for n := range 100 {
		line.Write(float32(n))
	}
	if line.Read(1) != 99 || line.Read(13) != 87 || line.Linear(12.25) != 87.75 {
		t.Errorf("it reads %g, %g and %g", line.Read(1), line.Read(13), line.Linear(12.25))
	}
}

func TestTheVectorLoopsAreThePlainOnes(t *testing.T) {
	dice := rand.New(rand.NewPCG(2, 2))
	for length := range 100 {
		x := make([]float32, length)
		for i := range x {
			x[i] = float32(dice.NormFloat64())
		}
		got, want := make([]float32, length+1), make([]float32, length+1)
		peak, sum := Scan(got, x)
		wantPeak, wantSum := scanGo(want, x)
		Scale(got[:length], 0.3)
		scaleGo(want[:length], 0.3)
		if peak != wantPeak || sum != wantSum || Peak([][]float32{x}) != wantPeak || !slices.Equal(got, want) {
			t.Errorf("%d samples: peak %g and sum %d, not %g and %d", length, peak.Value(), sum, wantPeak.Value(), wantSum)
		}
		if length > 0 {
			x[dice.IntN(length)] = float32(math.NaN())
			if peak, _ := Scan(got, x); peak < NotAudio || Peak([][]float32{x}) < NotAudio {
				t.Errorf("%d samples: a NaN is missed", length)
			}
		}
	}
}
