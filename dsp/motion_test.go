package dsp

import (
	"math"
	"slices"
	"testing"
)

// sweepOf shows a source's sweep, as the gain of a full-depth tremolo.
func sweepOf(performance take, x []float32) []float64 {
	s := &performance.sound
	s.Wah.Enabled, s.Mod.Effect, s.Mod.Mix = false, "tremolo", 1
	sweep := make([]float64, len(x))
	for n, y := range performance.play(x)[0] {
		sweep[n] = float64(y / x[n])
	}
	return sweep
}

func steady(level float32, frames int) []float32 { return slices.Repeat([]float32{level}, frames) }

func TestEachSourceFollowsItsEquation(t *testing.T) {
	note := append(steady(0.5, 24000), steady(1e-9, 24000)...)
	lfo := func(shape, sync string) func(*Sound) {
		return func(s *Sound) { s.LFO = lfoSettings{Shape: shape, Sync: sync, RateHz: 2, Depth: 0.8, Center: 0.5} }
	}
	sine := func(hz float64) func(float64) float64 {
		return func(t float64) float64 { return 0.5 + 0.4*math.Sin(2*math.Pi*hz*t) }
	}
	peakOf := func(t float64) float64 {
		if t < 0.5 {
			return 0.5 * (1 - math.Exp(-t/0.02))
		}
		return 0.5 * math.Exp(-(t-0.5)/0.05)
	}
	// The step response of a third-order Butterworth low-pass at 5 Hz.
	step := func(t float64) float64 {
		t = 2 * math.Pi * 5 * max(t, 0)
		return 1 - math.Exp(-t) - 2/math.Sqrt(3)*math.Exp(-t/2)*math.Sin(math.Sqrt(3)/2*t)
	}
	for name, c := range map[string]struct {
		source string
		change func(*Sound)
		want   func(t float64) float64
	}{
		"sine":             {"lfo", lfo("sine", "off"), sine(2)},
		"triangle":         {"lfo", lfo("triangle", "off"), func(t float64) float64 { return 0.9 - 1.6*math.Abs(math.Mod(2*t, 1)-0.5) }},
		"quarter notes":    {"lfo", lfo("sine", "1/4"), sine(1.5)},
		"dotted eighths":   {"lfo", lfo("sine", "1/8d"), sine(2)},
		"eighth triplets":  {"lfo", lfo("sine", "1/8t"), sine(4.5)},
		"peak":             {"envelope", func(s *Sound) { s.Envelope.AttackMS = 20 }, func(t float64) float64 { return 0.2 + peakOf(t) }},
		"peak, going down": {"envelope", func(s *Sound) { s.Envelope.AttackMS, s.Envelope.Direction = 20, "down" }, func(t float64) float64 { return max(0.2-peakOf(t), 0) }},
		"butterworth": {"envelope", func(s *Sound) { s.Envelope.Detector, s.Envelope.BandwidthHz = "butterworth", 5 },
			func(t float64) float64 { return 0.2 + 0.5*(step(t)-step(t-0.5)) }},
		"a pedal that has not moved": {"pedal", func(*Sound) {}, func(float64) float64 { return 0.5 }},
	} {
		performance := take{sound: with(c.change), foot: Foot{Position: 0.5, Tempo: 90}}
		performance.sound.Mod.Source = c.source
		for n, got := range sweepOf(performance, note) {
			if want := c.want(float64(n) / 48000); math.Abs(got-want) > 0.005 {
				t.Errorf("%s: %.4f at frame %d, want %.4f", name, got, n, want)
				break
			}
		}
	}
}

func TestADownbeatRestartsASyncedLFOWithoutAJump(t *testing.T) {
	performance := take{
		sound: with(func(s *Sound) { s.LFO.Sync, s.LFO.Depth = "1/4", 1 }), foot: Foot{Tempo: 120},
		moves: []move{{at: 6001, foot: &Foot{Tempo: 120, Marks: 1}}},
	}
	sweep := sweepOf(performance, steady(1, 24000))
	if sweep[6001+6000] < 0.999 || math.Abs(sweep[6001+12000]-0.5) > 0.001 {
		t.Errorf("a quarter and half a beat after the downbeat: %g and %g", sweep[12001], sweep[18001])
	}
	for n := 1; n < len(sweep); n++ {
		if math.Abs(sweep[n]-sweep[n-1]) > 0.002 {
			t.Fatalf("it jumps at frame %d", n)
		}
	}
}

func TestTheLouderChannelMovesBoth(t *testing.T) {
	sound := with(func(s *Sound) { s.Wah.Source = "envelope" })
	loud, quiet := plucks(1, 9600), plucks(1, 9600)
	for n := range quiet {
		quiet[n] /= 8
	}
	alone, both := (&take{sound: sound}).play(loud)[0], (&take{sound: sound}).play(quiet, loud)
	for n := range alone {
		if both[1][n] != alone[n] || math.Abs(float64(8*both[0][n]-alone[n])) > 1e-6 {
			t.Fatalf("frame %d: %g and %g, and %g alone", n, both[0][n], both[1][n], alone[n])
		}
	}
}

func TestTheVolumePedal(t *testing.T) {
	for _, c := range []struct {
		story           string
		foot            Foot
		exponent, floor float64
		want            float32
	}{
		{"before any position, unity", Foot{Position: 0.5, Volume: true}, 2, 0, 1},
		{"the heel is silence", Foot{Placed: true, Volume: true}, 2, 0, 0},
		{"the toe is unity", Foot{Position: 1, Placed: true, Volume: true}, 3.3, 0.3, 1},
		{"half way, squared", Foot{Position: 0.5, Placed: true, Volume: true}, 2, 0, 0.25},
		{"half way, cubed, over a floor", Foot{Position: 0.5, Placed: true, Volume: true}, 3, 0.5, 0.5625},
	} {
		sound := with(func(s *Sound) { s.Volume.Exponent, s.Volume.Floor = c.exponent, c.floor })
		atOnce := (&take{sound: sound, foot: c.foot}).play(steady(1, 10))[0][0]
		later := (&take{sound: sound, foot: at(0.7), moves: []move{{at: 5, foot: &c.foot}}}).play(steady(1, 24000))[0][23999]
		if atOnce != c.want || later != c.want {
			t.Errorf("%s: %g from the start and %g after a move, want %g", c.story, atOnce, later, c.want)
		}
	}
}

func TestAMoveActsAtItsOwnFrame(t *testing.T) {
	for frame := 100; frame < 120; frame++ {
		y := (&take{sound: v847(), foot: Foot{Volume: true}, moves: []move{{at: frame, foot: &Foot{Placed: true, Volume: true}}}}).play(steady(1, 200))[0]
		if got := slices.IndexFunc(y, func(v float32) bool { return v != 1 }); got != frame {
			t.Errorf("a move at frame %d is heard at %d", frame, got)
		}
	}
}

func TestThePhaserAndFlangerPutTheirNotchesWhereTheSweepSays(t *testing.T) {
	for _, c := range []struct {
		effect       string
		position, hz float64
	}{
		{"phaser", 0, 200 * (math.Sqrt2 - 1)}, {"phaser", 0.5, 800 * (math.Sqrt2 - 1)},
		{"flanger", 0, 1 / (2 * 0.006)}, {"flanger", 1, 1 / (2 * 0.000375)},
	} {
		sound := with(func(s *Sound) { s.Wah.Enabled, s.Mod.Effect, s.Mod.Source = false, c.effect, "pedal" })
		h := (&take{sound: sound, foot: at(c.position)}).play(impulse(9600))[0]
		if notch, below := gainAt(h, c.hz, 48000), gainAt(h, c.hz/20, 48000); notch > -40 || below < -0.1 {
			t.Errorf("%s at %g: %.1f dB at %.0f Hz, and %.1f dB far below", c.effect, c.position, notch, c.hz, below)
		}
	}
}
