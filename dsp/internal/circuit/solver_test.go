package circuit

import (
	"math"
	"testing"
)

func TestTheQuickFunctionsAreAsGoodAsTheySay(t *testing.T) {
	for x := -700.0; x < 700; x += 0.37 {
		if got, want := exp(x), math.Exp(x); math.Abs(got/want-1) > 1e-9 || math.Abs(roughLog(want)-x) > 0.006 {
			t.Fatalf("exp(%v) is %v, and its log %v", x, got, roughLog(want))
		}
	}
	tableOmega()
	const load = 0.005
	for volts := -16.0; volts < 16; volts += 0.01 {
		want := 2 * math.Sinh(volts)
		if miss := load * (newClipper(load).current(volts+load*want) - want); math.Abs(miss) > 2e-4 {
			t.Fatalf("at %.2f thermal voltages the diodes are out by %g", volts, miss)
		}
	}
}

type halfWave struct{}

func (halfWave) Draw(s *Schematic) {
	s.Resistor(In, Out, 1e3)
	s.Capacitor(Out, Ground, 10e-9)
	s.Diode(Out, Ground, Model{Saturation: 1e-9, Emission: 1})
}

func TestASolverThatHasLostItsWayStartsAgain(t *testing.T) {
	s := solver{course: newCourse(halfWave{}, 48000)}
	s.reset(0)
	s.held[0] = math.NaN()
	lost, found := []float64{0, 0}, []float64{-1, -1, -1, -1, -1, -1, -1, -1}
	s.process(lost)
	s.tick(0, 32, 1)
	s.process(found)
	if lost[1] != 0 || !(math.Abs(found[7]+1) < 1e-3) {
		t.Errorf("it plays %v, and then %v", lost, found)
	}
}
