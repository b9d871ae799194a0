package health

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"treadle/board/audio"
)

// patchCable plays a probe into a delay, a gain, a gentle low-pass, hum and hiss.
func patchCable(rate, delay int, gain float64) (RoundTrip, error) {
	const buffer = 48
	p, dice := newProbe(rate), rand.New(rand.NewPCG(3, 4))
	cable := make([]float32, delay)
	in, out := [][]float32{make([]float32, buffer)}, [][]float32{make([]float32, buffer)}
	low := 0.0
	for at := 0; !p.done(); at += buffer {
		for i := range buffer {
			low += 0.8 * (gain*float64(cable[at+i]) - low)
			in[0][i] = float32(low + 1e-4*dice.NormFloat64() + 1e-4*math.Sin(2*math.Pi*50*float64(at+i)/float64(rate)))
		}
		p.process(in, out, nil)
		cable = append(cable, out[0]...)
	}
	return summarise(p.echoes(), audio.Status{Device: "the card", Rate: rate}, 1)
}

func TestAKnownDelayIsMeasuredToTheFrame(t *testing.T) {
	for _, c := range []struct {
		rate, delay int
		gain        float64
	}{{16000, 48, 1}, {8000, 221, -0.05}, {8000, 3900, 4}} {
		got, err := patchCable(c.rate, c.delay, c.gain)
		if err != nil || got.Frames != c.delay || got.Spread != 0 || got.Heard != bursts || got.Inverted != (c.gain < 0) ||
			got.MS != 1000*float64(c.delay)/float64(c.rate) || math.Abs(got.GainDB-20*math.Log10(0.8*math.Abs(c.gain))) > 0.5 {
			t.Errorf("%+v: got %+v, %v", c, got, err)
		}
	}
}

func TestNoFigureIsGivenWithoutACable(t *testing.T) {
	for story, c := range map[string]struct {
		delay int
		gain  float64
	}{"only hum and hiss": {100, 0}, "crosstalk": {100, 0.001}, "an echo of an earlier burst": {7000, 1}} {
		if got, err := patchCable(8000, c.delay, c.gain); err == nil || !strings.Contains(err.Error(), "patch cable") {
			t.Errorf("%s: got %+v, %v", story, got, err)
		}
	}
	if _, err := summarise([]echo{{100, 1}, {164, 1}}, audio.Status{}, 1); err == nil || !strings.Contains(err.Error(), "only 2 of 5") {
		t.Errorf("two bursts of five: %v", err)
	}
}
