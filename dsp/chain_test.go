package dsp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestWhatTheTreadleDoesInEachMode(t *testing.T) {
	x := plucks(1, 4800)
	auto := with(func(s *Sound) { s.Wah.Source = "lfo" })
	phaser := with(func(s *Sound) { s.Wah.Enabled, s.Mod.Effect, s.Mod.Source = false, "phaser", "pedal" })
	volume := Foot{Position: 0.5, Placed: true, Volume: true}
	for story, c := range map[string]struct {
		performance take
		want        []float32
	}{
		"volume mode takes a treadle wah out":    {take{sound: v847(), foot: volume}, newScaled(x, 0.25)},
		"and a treadle phaser":                   {take{sound: phaser, foot: volume}, newScaled(x, 0.25)},
		"but leaves an LFO wah in":               {take{sound: auto, foot: volume}, newScaled((&take{sound: auto}).play(x)[0], 0.25)},
		"a resting wah is out, at unity":         {take{sound: v847(), foot: Foot{Placed: true, Resting: true}}, x},
		"bypass ignores every gain":              {take{sound: with(func(s *Sound) { s.Input.GainDB, s.Output.Limiter = 24, true }), foot: Foot{Bypass: true, Volume: true, Placed: true}}, x},
		"the tuner's mute silences bypass, also": {take{sound: v847(), foot: Foot{Bypass: true, Mute: true}}, newScaled(x, 0)},
	} {
		if !slices.Equal(c.performance.play(x)[0], c.want) {
			t.Errorf("%s: the output differs", story)
		}
	}
}

func TestAStompCrossfadesIn20ms(t *testing.T) {
	x := plucks(2, 4800)
	y := (&take{sound: v847(), moves: []move{{at: 1000, foot: &Foot{Bypass: true}}}}).play(x)[0]
	if slices.Equal(y[1480:1500], x[1480:1500]) || !slices.Equal(y[1960:], x[1960:]) {
		t.Error("bypass is not exact from 20 ms after the stomp, or is already after 10")
	}
}

func TestNothingClicks(t *testing.T) {
	x := tone(220, 0.02, 48000)
	var steps, knob, stomps, changes []move
	for n := 960; n < len(x); n += 960 {
		steps = append(steps, move{at: n, foot: &Foot{Position: math.Abs(float64(n/960*8%256-128)) / 128, Placed: true, Volume: n > 24000}})
	}
	for n := 5000; n < len(x); n += 301 {
		knob = append(knob, move{at: n, sound: new(with(func(s *Sound) { s.Wah.Q, s.Output.LevelDB = 0.5+float64(n%19), -float64(n%23) }))})
	}
	for i, foot := range []Foot{{Volume: true}, {}, {Bypass: true}, {}, {Mute: true}, {}, {Resting: true}, {}} {
		stomps = append(stomps, move{at: 5000 + 4001*i, foot: &foot})
	}
	for i, model := range append(models, "fir", "classic", "universal") {
		changes = append(changes, move{at: 5000 + 4001*i, clean: true, sound: new(with(func(s *Sound) {
			s.Wah.Model, s.Mod.Effect = model, []string{"off", "flanger", "phaser"}[i%3]
		}))})
	}
	for story, moves := range map[string][]move{"steps of 8 every 20 ms": steps, "a wild knob": knob, "stomps": stomps, "presets": changes} {
		if got := click((&take{sound: v847(), moves: moves}).play(x)[0]); got > -55 {
			t.Errorf("%s: a click of %.1f dB", story, got)
		}
	}
}

func TestAPresetChangeLeavesNoGapAndNoOldRinging(t *testing.T) {
	dry := with(func(s *Sound) { s.Wah.Mix = 0 })
	y := (&take{sound: dry, moves: []move{{at: 1000, sound: &dry, clean: true}}}).play(steady(0.5, 4000))[0]
	if least := slices.Min(y); least < 0.48 {
		t.Errorf("the level dips to %g of 0.5", least)
	}
	ringing := with(func(s *Sound) { s.Wah.Q = 20 })
	for _, clean := range []bool{true, false} {
		y := (&take{sound: ringing, moves: []move{{at: 100, sound: &ringing, clean: clean}}}).play(impulse(2000))[0]
		if silent := peak(y[1060:]) == 0; silent != clean {
			t.Errorf("clean %v: silent %v", clean, silent)
		}
	}
}

func TestTheBufferSizeChangesNothing(t *testing.T) {
	for seed := range uint64(30) {
		dice := rand.New(rand.NewPCG(seed, 2))
		performance := take{sound: anySound(dice), rate: []int{8000, 44100, 96000}[seed%3], voice: plucks(seed+1, 12000)}
		for n := 0; n < 12000; n += 1 + dice.IntN(900) {
			now := func() bool { return dice.IntN(4) == 0 }
			m := move{at: n, clean: now(), foot: &Foot{
				Position: dice.Float64(), Placed: true, Volume: now(), Resting: now(), Bypass: now(), Mute: now(), Tempo: 150, Marks: uint32(n / 5000),
			}}
			if now() {
				m.sound = new(anySound(dice))
				m.sound.Output.Limiter, m.sound.Input.GainDB, m.sound.Wah.Enabled = !now(), 3, !now()
			}
			performance.moves = append(performance.moves, m)
		}
		left, right := plucks(seed, 12000), plucks(seed+9, 12000)
		want := performance.play(left, right)
		for _, performance.buffer = range []int{1, 37, 5000} {
			if got := performance.play(left, right); !slices.EqualFunc(got, want, slices.Equal) {
				t.Errorf("seed %d: buffers of %d and 64 differ", seed, performance.buffer)
			}
		}
	}
}

func TestTheLimiter(t *testing.T) {
	sound := with(func(s *Sound) { s.Wah.Enabled, s.Output.Limiter = false, true })
	limited := func(x []float32) []float32 { return (&take{sound: sound}).play(x)[0] }

	if x := tone(440, math.Pow(10, -3.0/20), 4800); !slices.Equal(limited(x), x) {
		t.Error("it touches a tone at -3 dBFS")
	}
	if got := peak(limited(newScaled(plucks(3, 48000), 1e5))); got >= 1 {
		t.Errorf("a peak of %g gets through", got)
	}
	for _, hz := range []float64{30.87, 1000} {
		x := tone(hz, 5, 48000)
		y := limited(x)[24000:]
		if got := residual(y, newScaled(x[24000:], float32(rms(y)/rms(x[24000:])))); got > -60 || peak(y) < 0.9 {
			t.Errorf("%g Hz at 14 dB over: distortion of %.1f dB, peak %g", hz, got, peak(y))
		}
	}
	if x := append(tone(440, 4, 4800), tone(440, 0.5, 24000)...); !slices.Equal(limited(x)[24000:], x[24000:]) {
		t.Error("the gain has not come back 0.4 s after a peak")
	}
}

func TestWhatIsNotANumberIsSilence(t *testing.T) {
	x := plucks(4, 4800)
	x[100], x[1001], x[2002], x[4799] = 0, 0, 0, 0
	bad := slices.Clone(x)
	bad[100], bad[1001], bad[2002], bad[4799] = float32(math.NaN()), float32(math.Inf(-1)), math.MaxFloat32, -float32(math.NaN())
	for _, foot := range []Foot{{}, {Bypass: true}} {
		performance := take{sound: with(func(s *Sound) { s.Wah.Source = "envelope" }), foot: foot, buffer: 61}
		if !slices.Equal(performance.play(bad)[0], performance.play(x)[0]) {
			t.Errorf("%+v: the output differs", foot)
		}
	}
}

// BenchmarkTail shows that silence after a note costs no more than the note.
func BenchmarkTail(b *testing.B) {
	for _, name := range []string{"note", "silence"} {
		b.Run(name, func(b *testing.B) {
			performance := take{sound: with(func(s *Sound) { s.Wah.Source, s.Output.Limiter = "envelope", true })}
			x := newScaled(plucks(1, 9000), 0.05)
			performance.play(x)
			if name == "silence" {
				clear(x)
			}
			in, out, n := [][]float32{nil}, [][]float32{make([]float32, 64)}, 0
			for b.Loop() {
				n = (n + 64) % 8960
				in[0] = x[n : n+64]
				performance.chain.Process(in, out, nil)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(64*b.N), "ns/frame")
		})
	}
}
