package riff

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

func TestTheScoreIsFourBarsOfKnownMarks(t *testing.T) {
	if len(score) != 4*16 {
		t.Errorf("%d sixteenths", len(score))
	}
	for _, mark := range []byte(score) {
		if _, ok := grips[mark]; !ok && mark != '-' && mark != '.' {
			t.Errorf("%q is not a grip", mark)
		}
	}
}

func TestAStringIsInTune(t *testing.T) {
	for _, hz := range []float64{82.41, 246.94, 554.37} {
		var w wire
		w.pluck(stroke{hz: hz, force: 1})
		// Against a reference at the right pitch, the phase stands still.
		var halves [2]complex128
		dice := rand.New(rand.NewPCG(1, 1))
		for i := range Rate {
			window := math.Pow(math.Sin(2*math.Pi*float64(i)/Rate), 2)
			halves[2*i/Rate] += cmplx.Rect(window*w.next(dice), -2*math.Pi*hz*float64(i)/Rate)
		}
		offHz := cmplx.Phase(halves[1]/halves[0]) / math.Pi
		if cents := 1200 * math.Log2(1+offHz/hz); !(math.Abs(cents) < 0.5) {
			t.Errorf("%v Hz is out by %.2f cents", hz, cents)
		}
	}
}
