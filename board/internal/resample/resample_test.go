package resample

import (
	"io"
	"math"
	"slices"
	"testing"
)

func tone(hz float64, rate, frames int) []float32 {
	x := make([]float32, frames)
	for i := range x {
		x[i] = float32(math.Cos(2 * math.Pi * hz * float64(i) / float64(rate)))
	}
	return x
}

// convert takes x in pieces of one length and gives it back in pieces of another.
func convert(x []float32, from, to, piece, block int) (y []float32) {
	c := New(func(planes [][]float32) (int, error) {
		if len(x) == 0 {
			return 0, io.EOF
		}
		n := copy(planes[0], x[:min(piece, len(x))])
		x = x[n:]
		return n, nil
	}, 1, from, to)
	out := [][]float32{make([]float32, block)}
	for {
		n, err := c.Read(out)
		if err != nil {
			return y
		}
		y = append(y, out[0][:n]...)
	}
}

// missDB compares the middles of two signals, away from where they start and stop.
func missDB(got, want []float32) float64 {
	worst := 0.0
	for i := len(want) / 4; i < 3*len(want)/4; i++ {
		worst = max(worst, math.Abs(float64(got[i]-want[i])))
	}
	return 20 * math.Log10(worst)
}

var ratePairs = [][2]int{{44100, 48000}, {48000, 44100}, {8000, 192000}, {384000, 8000}, {96000, 48000}, {11025, 48000}, {44056, 47999}, {383999, 191999}}

func TestATonesPitchLevelAndTimingSurvive(t *testing.T) {
	for _, rates := range ratePairs {
		from, to := rates[0], rates[1]
		for _, share := range []float64{0.01, 0.4, 0.8} {
			hz := share * float64(min(from, to)) / 2
			x := tone(hz, from, from/10)
			got := convert(x, from, to, 4096, 512)
			if want := int(math.Ceil(float64(len(x)) * float64(to) / float64(from))); len(got) != want {
				t.Fatalf("%v: %d frames, want %d", rates, len(got), want)
			}
			if miss := missDB(got, tone(hz, to, len(got))); miss > -85 {
				t.Errorf("%v: %.0f Hz is out by %.0f dB", rates, hz, miss)
			}
		}
	}
}

func TestWhatTheNewRateCannotHoldDoesNotAlias(t *testing.T) {
	for _, rates := range ratePairs {
		if from, to := rates[0], rates[1]; from > to {
			got := convert(tone(0.51*float64(to), from, from/10), from, to, 4096, 512)
			if left := missDB(got, make([]float32, len(got))); left > -85 {
				t.Errorf("%v: the alias is at %.0f dB", rates, left)
			}
		}
	}
}

func TestBlockLengthsChangeNothing(t *testing.T) {
	x := tone(1000, 44100, 9000)
	for _, to := range []int{8000, 44100, 48000} {
		if !slices.Equal(convert(x, 44100, to, 1, 977), convert(x, 44100, to, 9000, 1)) {
			t.Errorf("to %d Hz", to)
		}
	}
}

func TestEqualRatesPassAllButNaNUntouched(t *testing.T) {
	x := []float32{0.1, float32(math.NaN()), -0.7, float32(math.Inf(1))}
	if got := convert(x, 48000, 48000, 3, 3); !slices.Equal(got, []float32{0.1, 0, -0.7, 0}) {
		t.Errorf("got %v", got)
	}
}
