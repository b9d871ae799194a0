package reverb_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"

	"treadle/dsp/internal/parts"
	"treadle/dsp/internal/trial"
)

// wet is the response to an impulse, without it.
func wet(set string, rate int, seconds float64) [][]float32 {
	h := (&trial.Take{Set: "reverb.enabled=true, reverb.level=1," + set, Rate: rate, Channels: 2, Buffer: 256}).Play(trial.Impulse(int(seconds * float64(rate))))
	h[0][0]--
	h[1][0]--
	return h
}

func octave(h []float32, hz float64, rate int) []float32 {
	y := slices.Clone(h)
	for _, filter := range []parts.Biquad{parts.HighPass(hz/1.2, 1, float64(rate)), parts.LowPass(hz*1.2, 1, float64(rate))} {
		var first, second parts.BiquadState
		for n := range y {
			var x float64
			first, x = filter.Step(first, float64(y[n]))
			second, x = filter.Step(second, x)
			y[n] = float32(x)
		}
	}
	return y
}

// decayTime is Schroeder's: twice the time for the energy still to come to fall from -5 to -35 dB.
func decayTime(h []float32, rate int) float64 {
	total := trial.RMS(h) * trial.RMS(h) * float64(len(h))
	left, frames := total, 0
	for _, x := range h {
		if left -= float64(x) * float64(x); left < 0.316*total && left > 0.000316*total {
			frames++
		}
	}
	return 2 * float64(frames) / float64(rate)
}

func TestItDiesInItsDecayTimeAndSoonerAboveItsTone(t *testing.T) {
	for _, style := range []string{"room", "plate", "spring"} {
		for i, seconds := range []float64{0.2, 0.5, 2, 7, 20} {
			rate, tone := []int{96000, 44100, 48000, 22050, 16000}[i], []int{6000, 1000, 1000, 16000, 6000}[i]
			h := wet(fmt.Sprintf("reverb.style=%s, reverb.decay_s=%g, reverb.tone_hz=%d", style, seconds, tone), rate, seconds+0.1)[0]
			if got := decayTime(octave(h, 500, rate), rate); math.Abs(got/seconds-1) > 0.2 {
				t.Errorf("%s: %g s comes out as %.2f", style, seconds, got)
			}
			if high := decayTime(octave(h, 2500, rate), rate); seconds == 2 && high > seconds/2 {
				t.Errorf("%s: above its tone it takes %.2f s", style, high)
			}
		}
	}
}

func TestTheRoomAndThePlateAreNoiseWithUnrelatedSides(t *testing.T) {
	for _, style := range []string{"room", "plate"} {
		h := wet("reverb.decay_s=3, reverb.predelay_ms=0, reverb.style="+style, 48000, 1.6)
		// Abel and Huang's echo density: 31.7% of noise lies beyond one standard deviation.
		window, beyond := h[0][7200:][:1440], 0.0
		for _, x := range window {
			if math.Abs(float64(x)) > trial.RMS(window) {
				beyond += 1 / (0.3173 * 1440)
			}
		}
		if alike := correlation(h[0], h[1]); beyond < 0.85 || math.Abs(alike) > 0.15 {
			t.Errorf("%s: a density of %.2f at 150 ms, and sides %.2f alike", style, beyond, alike)
		}
		// In noise, the highest of these 5000 bins stands about 10 dB over its neighbours.
		if got := tallestNote(h[0][48000:][:24000]); got > 14 {
			t.Errorf("%s: a note rings %.1f dB over its neighbours", style, got)
		}
	}
}

func correlation(a, b []float32) (sum float64) {
	for n := range a {
		sum += float64(a[n] * b[n])
	}
	return sum / (trial.RMS(a) * trial.RMS(b) * float64(len(a)))
}

func tallestNote(h []float32) (tallest float64) {
	x := make([]float64, len(h))
	for n := range x {
		x[n] = float64(h[n])
	}
	var power []float64
	for _, bin := range fourier.NewFFT(len(x)).Coefficients(nil, x) {
		power = append(power, cmplx.Abs(bin*bin))
	}
	for bin := 100; bin < 5100; bin++ {
		mean := 0.0
		for _, p := range power[bin-50 : bin+50] {
			mean += p / 100
		}
		tallest = max(tallest, 10*math.Log10(power[bin]/mean))
	}
	return tallest
}

func TestTheSpringsHighNotesArriveLater(t *testing.T) {
	h := wet("reverb.style=spring, reverb.predelay_ms=0", 48000, 0.04)[0]
	arrival := func(hz float64) (ms float64) {
		band := octave(h, hz, 48000)
		for n, x := range band {
			ms += float64(n) / 48 * float64(x*x)
		}
		return ms / (trial.RMS(band) * trial.RMS(band) * float64(len(band)))
	}
	if low, high := arrival(1000), arrival(3500); high < low+3 {
		t.Errorf("1 kHz arrives after %.1f ms, and 3.5 kHz after %.1f", low, high)
	}
}

func TestThePredelayIsSilentAndATailEndsInSilence(t *testing.T) {
	for _, style := range []string{"room", "plate", "spring"} {
		h := wet("reverb.predelay_ms=120, reverb.decay_s=0.2, reverb.style="+style, 48000, 2)[0]
		if trial.Peak(h[:5760]) > 0 || trial.Peak(h[5760:6720]) < 1e-3 || trial.Peak(h[90000:]) > 0 {
			t.Errorf("%s: peaks of %g before the predelay, %g after it and %g at the end", style, trial.Peak(h[:5760]), trial.Peak(h[5760:6720]), trial.Peak(h[90000:]))
		}
	}
}

func TestAPlateRingsOnUnderThePresetThatFollowsIt(t *testing.T) {
	x := append(trial.Plucks(1, 9000), make([]float32, 39000)...)
	want := (&trial.Take{Set: "reverb.enabled=true"}).Play(x)[0]
	for _, next := range []string{"", "reverb.enabled=true, reverb.style=spring, reverb.decay_s=0.3"} {
		y := (&trial.Take{Set: "reverb.enabled=true", Moves: []trial.Move{{At: 10000, Preset: true, Set: next}}}).Play(x)[0]
		if residual := trial.Residual(y[10000:], want[10000:]); residual > -100 {
			t.Errorf("%q: the tail is %.0f dB from the undisturbed one", next, residual)
		}
	}
}
