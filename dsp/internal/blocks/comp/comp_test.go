package comp_test

import (
	"fmt"
	"math"
	"testing"

	"treadle/dsp/internal/trial"
)

type knobs struct{ threshold, ratio, knee, attack, release, level, mix float64 }

func (k knobs) String() string {
	return fmt.Sprintf("comp.enabled=true, comp.threshold_db=%g, comp.ratio=%g, comp.knee_db=%g, comp.attack_ms=%g, comp.release_ms=%g, comp.level_db=%g, comp.mix=%g",
		k.threshold, k.ratio, k.knee, k.attack, k.release, k.level, k.mix)
}

// paper is the gain at each frame, from the equations as they are printed.
func paper(k knobs, key []float32, rate float64) (gains []float64) {
	var p, q float64
	attack, release, slope := math.Exp(-1000/(k.attack*rate)), math.Exp(-1000/(k.release*rate)), 1-1/k.ratio
	for _, x := range key {
		over, r := 20*math.Log10(math.Abs(float64(x)))-k.threshold, 0.0
		if over >= k.knee/2 {
			r = slope * over
		} else if over > -k.knee/2 {
			r = slope * (over + k.knee/2) * (over + k.knee/2) / (2 * k.knee)
		}
		p = max(r, release*p+(1-release)*r)
		q = attack*q + (1-attack)*p
		gains = append(gains, 1-k.mix+k.mix*math.Pow(10, (k.level-q)/20))
	}
	return gains
}

func TestItIsThePapersAndTheLouderSideMovesBoth(t *testing.T) {
	loud := trial.Plucks(1, 30000)
	quiet := trial.Scaled(loud, 0.01)
	for i, k := range []knobs{{-24, 4, 6, 10, 200, 0, 1}, {-60, 20, 0, 0.5, 20, 24, 1}, {-12, 2, 24, 100, 1000, -12, 0.5}, {0, 1, 6, 10, 200, 0, 1}} {
		rate := []int{48000, 44100, 96000, 48000}[i]
		got, gains := (&trial.Take{Set: k.String(), Rate: rate}).Play(quiet, loud), paper(k, loud, float64(rate))
		for c, x := range [][]float32{quiet, loud} {
			want := make([]float32, len(x))
			for n := range x {
				want[n] = x[n] * float32(gains[n])
			}
			if residual := trial.Residual(got[c], want); residual > -80 {
				t.Errorf("%v: channel %d is %.0f dB from the paper", k, c, residual)
			}
		}
	}
}

func TestItShowsItsGainReduction(t *testing.T) {
	take := trial.Take{Set: knobs{-40, 4, 0, 1, 1000, 0, 1}.String()}
	take.Play(trial.Tone(1000, 0.1, 9600))
	if now := take.Look(); math.Abs(float64(now.Light("comp").Value)-15) > 0.05 {
		t.Errorf("20 dB over at 4 to 1 shows as %g dB", now.Light("comp").Value)
	}
}
