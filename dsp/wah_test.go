package dsp

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

func TestTheV847HasKellersPeaksAtEveryRate(t *testing.T) {
	for _, rate := range []int{44100, 48000, 192000} {
		for _, c := range []struct{ position, hz, db, q float64 }{
			{0, 400, 20.8, 10.96}, {0.5, 1000, 20.0, 4}, {1, 2500, 19.2, 1.46},
		} {
			h := (&take{sound: v847(), foot: at(c.position), rate: rate}).play(impulse(rate / 4))[0]
			// An analogue band-pass is 3 dB down at f (sqrt(1 + 1/4Q^2) +- 1/2Q).
			middle, half := c.hz*math.Sqrt(1+1/(4*c.q*c.q)), c.hz/(2*c.q)
			for hz, want := range map[float64]float64{c.hz: c.db, middle - half: c.db - 3.01, middle + half: c.db - 3.01} {
				if got := gainAt(h, hz, rate); math.Abs(got-want) > 0.1 {
					t.Errorf("%d Hz, position %g: %.2f dB at %.0f Hz, want %.2f", rate, c.position, got, hz, want)
				}
			}
		}
	}
}

func TestModelsHaveThePublishedTransferFunctions(t *testing.T) {
	const rate, f, q, bandwidth = 48000, 1000.0, 4.0, 250.0
	sin, cos := math.Sincos(2 * math.Pi * f / rate)
	alpha := sin / (2 * q)
	tangent := math.Tan(math.Pi * bandwidth / rate)
	c, tune := (tangent-1)/(tangent+1), 2*math.Sin(math.Pi*f/rate)
	low, band, poles := [3]float64{(1 - cos) / 2, 1 - cos, (1 - cos) / 2}, [3]float64{alpha, 0, -alpha}, [3]float64{1 + alpha, -2 * cos, 1 - alpha}
	for model, biquad := range map[string][2][3]float64{
		"lowpass":    {low, poles},
		"bandpass":   {band, poles},
		"classic":    {{0.3*low[0] + 1.5*q*alpha, 0.3 * low[1], 0.3*low[2] - 1.5*q*alpha}, poles},
		"narrow":     {{(1 + c) / 2, 0, -(1 + c) / 2}, {1, -cos * (1 - c), -c}},
		"chamberlin": {{tune, -tune, 0}, {1, tune*tune + tune/q - 2, 1 - tune/q}},
	} {
		h := (&take{sound: with(func(s *Sound) { s.Wah.Model = model }), foot: at(0.5)}).play(impulse(9600))[0]
		for _, hz := range []float64{80, 700, 1000, 1400, 9000} {
			z := cmplx.Rect(1, -2*math.Pi*hz/rate)
			sum := func(k [3]float64) complex128 { return complex(k[0], 0) + z*(complex(k[1], 0)+z*complex(k[2], 0)) }
			if got, want := gainAt(h, hz, rate), decibels(cmplx.Abs(sum(biquad[0])/sum(biquad[1]))); math.Abs(got-want) > 0.01 {
				t.Errorf("%s at %g Hz: %.3f dB, want %.3f", model, hz, got, want)
			}
		}
	}
}

func TestTheTunedLoopIsThePlainFilterUnderAMovingFoot(t *testing.T) {
	sound := with(func(s *Sound) { s.Wah.BassDB, s.Wah.BassExp, s.Wah.TrebleDB, s.Wah.Mix = 3, 1, -6, 0.8 })
	x, want := plucks(1, 48000), make([]float32, 48000)
	performance := take{sound: sound, foot: at(0)}
	var s1, s2, target, position float64
	for n := range x {
		if n > 0 && n%437 == 0 {
			target = 0.5 - 0.5*math.Cos(float64(n)/4000)
			performance.moves = append(performance.moves, move{at: n, foot: new(at(target))})
		}
		position = target + math.Exp(-1.0/480)*(position-target)
		f := 400 * math.Pow(2500.0/400, position)
		khz, w := f/1000, math.Pi*f/48000
		r, g := math.Hypot(1, 2*4*math.Pow(khz, -1.1)), math.Tan(w)
		k := 2 * math.Sinh(w/math.Sin(2*w)*math.Log((r+1)/(r-1)))
		low, band, high := math.Pow(10, 3.0/20)*khz, 10*math.Pow(khz, -0.1)*k, math.Pow(10, -6.0/20)
		hp := (float64(x[n]) - (k+g)*s1 - s2) / (1 + g*(g+k))
		bp := g*hp + s1
		lp := g*bp + s2
		s1, s2 = bp+g*hp, lp+g*bp
		want[n] = 0.2*x[n] + float32(0.8*(high*hp+band*bp+low*lp))
	}
	if got := residual(performance.play(x)[0], want); got > -80 {
		t.Errorf("the difference is %.1f dB", got)
	}
}

func TestTheFIRHasLinearPhaseAndADryPathThatMatches(t *testing.T) {
	for _, rate := range []int{8000, 44100, 192000} {
		sound := with(func(s *Sound) { s.Wah.Model = "fir" })
		var p Patch
		p.Design(sound, rate)
		delay := p.Delay()
		if ms := 1000 * float64(delay) / float64(rate); ms > 2 || ms < 1.9 {
			t.Errorf("%d Hz: a delay of %g ms", rate, ms)
		}
		h := (&take{sound: sound, foot: at(1), rate: rate}).play(impulse(2*delay + 1))[0]
		for n := range delay {
			if math.Abs(float64(h[n]-h[2*delay-n])) > 1e-7 {
				t.Fatalf("%d Hz: tap %d has no twin", rate, n)
			}
		}
		if pass, cutoff, stop := gainAt(h, 500, rate), gainAt(h, 2500, rate), gainAt(h, 3500, rate); math.Abs(pass) > 0.1 || math.Abs(cutoff+6) > 0.1 || stop > -50 {
			t.Errorf("%d Hz: %.1f, %.1f and %.1f dB", rate, pass, cutoff, stop)
		}
		sound.Wah.Mix = 0
		if dry := (&take{sound: sound, rate: rate}).play(impulse(2 * delay))[0]; dry[delay] != 1 {
			t.Errorf("%d Hz: the dry path is not delayed with the filter", rate)
		}
	}
}

func TestASnapshotDrawsTheResponseThatIsPlaying(t *testing.T) {
	for _, model := range models {
		performance := take{foot: at(0.3), sound: with(func(s *Sound) { s.Wah.Model, s.Wah.Mix, s.Wah.LevelDB, s.Wah.BassDB = model, 0.7, -3, 0 })}
		h := performance.play(impulse(9600))[0]
		var s Snapshot
		performance.chain.Snapshot(&s)
		if want := 400 * math.Pow(6.25, 0.3); math.Abs(s.Hz()-want) > 0.01 || s.In != 1 || float64(s.Out) != peak(h) {
			t.Errorf("%s: %g Hz, peaks %g and %g", model, s.Hz(), s.In, s.Out)
		}
		for _, hz := range []float64{100, 690, 3000} {
			if got, want := s.Response(hz), gainAt(h, hz, 48000); math.Abs(got-want) > 0.01 {
				t.Errorf("%s at %g Hz: %.2f dB, and it plays %.2f", model, hz, got, want)
			}
		}
	}
}

// The bound is the loudest that the settings could be at rest, so a filter that
// gains energy from being moved fails it.
func TestNoSettingSpeedOrRateBlowsUpOrGoesSilent(t *testing.T) {
	for seed := range uint64(400) {
		dice := rand.New(rand.NewPCG(seed, 1))
		rate := []int{8000, 11025, 22050, 44100, 48000, 96000, 192000}[dice.IntN(7)]
		performance := take{sound: anySound(dice), foot: Foot{Tempo: 400}, rate: rate, voice: make([]float32, 20000)}
		every := 1 + dice.IntN(400)
		for n := range performance.voice {
			if performance.voice[n] = float32(n / every % 2); n%every == 0 {
				performance.moves = append(performance.moves, move{at: n, foot: &Foot{Position: float64(n / every % 2), Placed: true, Tempo: 400}})
			}
		}
		loudest := 1.0
		for step := range 21 {
			resting := take{sound: performance.sound, foot: at(float64(step) / 20), rate: rate}
			resting.sound.Wah.Source = "pedal"
			s := resting.look()
			for _, hz := range []float64{1, s.Hz(), float64(rate) / 2} {
				loudest = max(loudest, math.Pow(10, s.Response(hz)/20))
			}
		}
		y := performance.play(plucks(seed, 20000))[0]
		if got := peak(y); !(got < 20*loudest) || rms(y[10000:]) < 1e-5 {
			t.Errorf("seed %d at %d Hz: peak %g against a gain of %g, rms %g\n%+v", seed, rate, got, loudest, rms(y[10000:]), performance.sound)
		}
	}
}

func TestEveryTailEndsInExactSilence(t *testing.T) {
	for _, model := range models {
		for _, effect := range []string{"off", "phaser", "flanger"} {
			performance := take{rate: 8000, sound: with(func(s *Sound) {
				s.Wah.Model, s.Wah.Source, s.Mod.Effect, s.Mod.Feedback = model, "envelope", effect, 0.5
				if effect == "off" {
					s.Envelope.Detector = "butterworth"
				}
			})}
			y := performance.play(append(plucks(1, 800), make([]float32, 32000)...))[0]
			for n, v := range y {
				if v != 0 && math.Abs(float64(v)) < 0x1p-126 || n > 30000 && v != 0 {
					t.Fatalf("%s and %s: frame %d is %g", model, effect, n, v)
				}
			}
			var s Snapshot
			if performance.chain.Snapshot(&s); s.Envelope != 0 {
				t.Errorf("%s and %s: the envelope is left at %v", model, effect, s.Envelope)
			}
		}
	}
}
