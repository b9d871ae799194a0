package delay_test

import (
	"math"
	"slices"
	"testing"

	"treadle/dsp/internal/trial"
	"treadle/dsp/pedalboard"
)

const on = "delay.enabled=true, delay.time_ms=100, delay.feedback=0.5, delay.level=0.8,"

func echoed(x []float32, frames int) []float32 {
	d, y := make([]float32, len(x)), slices.Clone(x)
	for n := frames; n < len(x); n++ {
		d[n] = x[n-frames] + 0.5*d[n-frames]
		y[n] += 0.8 * d[n]
	}
	return y
}

func TestTheDigitalDelayIsItsEquationAtAnyTimeOrTempo(t *testing.T) {
	x := trial.Plucks(1, 96000)
	for story, c := range map[string]struct {
		set    string
		tempo  float64
		frames int
	}{
		"free":                   {"", 120, 4800},
		"in mono, at any spread": {"delay.spread=1", 120, 4800},
		"a dotted eighth":        {"delay.sync=1/8d", 100, 21600},
		"too long, so halved":    {"delay.sync=1/1d", 60, 72000},
	} {
		y := (&trial.Take{Set: on + c.set, Foot: pedalboard.Foot{Tempo: c.tempo}}).Play(x)[0]
		if residual := trial.Residual(y, echoed(x, c.frames)); residual > -120 {
			t.Errorf("%s: %.0f dB apart", story, residual)
		}
	}
}

func TestPingPong(t *testing.T) {
	y := (&trial.Take{Set: on + "delay.spread=1", Channels: 2}).Play(trial.Impulse(20000))
	var got [][2]float32
	for n := 0; n < 20000; n += 4800 {
		got = append(got, [2]float32{y[0][n], y[1][n]})
	}
	if want := [][2]float32{{1, 1}, {0.8, 0}, {0, 0.4}, {0.2, 0}, {0, 0.1}}; !slices.Equal(got, want) {
		t.Errorf("the repeats are %v", got)
	}
}

func TestWhatIsLeftWhenItGoesOff(t *testing.T) {
	before := append(trial.Plucks(1, 9000), make([]float32, 150000)...)
	x := slices.Clone(before)
	copy(x[12000:], trial.Plucks(2, 5000))
	rung := echoed(before, 4800)
	for n := range rung {
		rung[n] += x[n] - before[n]
	}
	for story, c := range map[string]struct {
		set  string
		move trial.Move
		want []float32
	}{
		"a switch leaves its trails": {"", trial.Move{Set: "delay.enabled=false, delay.time_ms=30"}, rung},
		"and so does a preset":       {"", trial.Move{Preset: true}, rung},
		"unless they are off":        {"delay.trails=false", trial.Move{Set: "delay.enabled=false"}, x},
	} {
		c.move.At = 10000
		take := trial.Take{Set: on + c.set, Moves: []trial.Move{c.move}}
		if residual := trial.Residual(take.Play(x)[0][11000:], c.want[11000:]); residual > -90 {
			t.Errorf("%s: %.0f dB apart", story, residual)
		}
		if now := take.Look(); now.Light("delay") != (pedalboard.Light{}) {
			t.Errorf("%s: three seconds later it is still %+v", story, now.Light("delay"))
		}
	}
}

func TestItComesBackWithNothingOfTheOldRepeats(t *testing.T) {
	x := append(trial.Plucks(1, 12000), make([]float32, 24000)...)
	for _, style := range []string{"digital", "analog", "tape"} {
		moves := []trial.Move{{At: 12000, Set: "delay.enabled=false"}, {At: 14000, Set: "delay.enabled=true, delay.time_ms=200"}}
		if y := (&trial.Take{Set: on + "delay.trails=false, delay.style=" + style, Moves: moves}).Play(x)[0]; trial.Peak(y[14000:]) > 0 {
			t.Errorf("%s: it plays %g", style, trial.Peak(y[14000:]))
		}
	}
}

func TestFullFeedbackIsBoundedAndIsNotLeftRingingForEver(t *testing.T) {
	x := slices.Concat(slices.Repeat(trial.Tone(600, 1, 8000), 4), make([]float32, 62*8000))
	for _, style := range []string{"digital", "analog", "tape"} {
		take := trial.Take{Set: on + "delay.time_ms=20, delay.feedback=1, delay.level=1, delay.style=" + style, Rate: 8000, Buffer: 256, Moves: []trial.Move{{At: 32000, Preset: true}}}
		if y := take.Play(x)[0]; trial.Peak(y) > 5 || trial.Peak(y) < 1.5 || trial.Peak(y[len(y)-8000:]) > 0 {
			t.Errorf("%s: the peak is %g, and a minute later %g", style, trial.Peak(y), trial.Peak(y[len(y)-8000:]))
		}
	}
}

func TestEachRepeatIsColouredAgain(t *testing.T) {
	// Two one-pole low-passes lose 6 dB at the tone, and a tape's high-pass 3 dB at 110 Hz.
	for set, c := range map[string]struct{ hz, loss float64 }{"delay.style=analog, delay.tone_hz=1000": {1000, 6}, "delay.style=tape": {110, 3}} {
		h := (&trial.Take{Set: on + "delay.feedback=1, delay.level=1," + set}).Play(trial.Scaled(trial.Impulse(14400), 0.01))[0]
		for repeat := 1; repeat <= 2; repeat++ {
			if got := trial.GainAt(h[4800*repeat-200:][:4800], c.hz, 48000) + 40; math.Abs(got+float64(repeat)*c.loss) > 0.3 {
				t.Errorf("%s: repeat %d is %.2f dB at %g Hz", set, repeat, got, c.hz)
			}
		}
	}
}

func TestANewTimeBendsThePitchOfAllButTheDigital(t *testing.T) {
	x := trial.Tone(1000, 0.1, 24000)
	for style, bends := range map[string]bool{"digital": false, "analog": true, "tape": true} {
		y := (&trial.Take{Set: on + "delay.feedback=0, delay.style=" + style, Moves: []trial.Move{{At: 12000, Set: "delay.time_ms=150"}}}).Play(x)[0]
		crossings := 0
		for n := 14400; n < 19200; n++ {
			if y[n-1]-x[n-1] < 1e-4 && y[n]-x[n] >= 1e-4 {
				crossings++
			}
		}
		if bends && crossings > 90 || !bends && crossings != 100 {
			t.Errorf("%s: 1000 Hz comes back at %d0", style, crossings)
		}
	}
}
