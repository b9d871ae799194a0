package rate

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

func sine(hz float64, rate, frames, late int) []float32 {
	x := make([]float32, frames)
	for i := range x {
		x[i] = float32(math.Sin(2 * math.Pi * hz * float64(i-late) / float64(rate)))
	}
	return x
}

// worstDB compares the middle halves.
func worstDB(got, want []float32) float64 {
	var worst float64
	for i := len(want) / 4; i < len(want)*3/4; i++ {
		worst = max(worst, math.Abs(float64(got[i]-want[i])))
	}
	return 20 * math.Log10(worst)
}

func detoured(d *Detour, x []float32, buffer int) (y, inner []float32) {
	d.Reset()
	y = slices.Clone(x)
	for part := range slices.Chunk(y, buffer) {
		there := d.There(part)
		inner = append(inner, there...)
		d.Back(part, there)
	}
	return y, inner
}

func TestADetourOnlyDelaysANote(t *testing.T) {
	for _, c := range []struct{ stream, inner int }{
		{44100, 48000}, {96000, 48000}, {88200, 48000}, {192000, 48000}, {48000, 44100}, {8000, 192000}, {384000, 8000}, {44101, 48000},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			route, lower := NewRoute(c.stream, c.inner), float64(min(c.stream, c.inner))
			if seconds := float64(route.Delay) / float64(c.stream); seconds > 25/lower {
				t.Errorf("the delay is %d frames", route.Delay)
			}
			d, frames := route.NewDetour(256), 20*route.Delay
			for _, hz := range []float64{110, 0.1 * lower, 0.39 * lower} {
				x := sine(hz, c.stream, frames, 0)
				y, inner := detoured(d, x, 256)
				if dB := worstDB(y, sine(hz, c.stream, frames, route.Delay)); dB > -50 || hz < 0.2*lower && dB > -60 {
					t.Errorf("at %g Hz the error is %.1f dB", hz, dB)
				}
				if want := frames * c.inner / c.stream; len(inner) != want && len(inner) != want+1 {
					t.Errorf("%d frames went there, not %d", len(inner), want)
				}
				for _, buffer := range []int{1, 37} {
					if cut, _ := detoured(d, x, buffer); !slices.Equal(cut, y) {
						t.Errorf("in buffers of %d it is something else", buffer)
					}
				}
			}
			fresh, x := route.NewDetour(256), make([]float32, 256)
			for range 200 {
				d.Back(x, d.There(x))
			}
			if cap(d.there.heard) != cap(fresh.there.heard) || cap(d.back.heard) != cap(fresh.back.heard) {
				t.Error("it outgrew the room that it was made with, and so allocated")
			}
		})
	}
}

func TestWhatTheInnerRateCannotHoldIsLeftOut(t *testing.T) {
	_, inner := detoured(NewRoute(96000, 48000).NewDetour(64), sine(30000, 96000, 1000, 0), 64)
	if dB := worstDB(inner, make([]float32, len(inner))); dB > -70 {
		t.Errorf("30 kHz folds back at %.1f dB", dB)
	}
}

func TestAConvertedRecordingKeepsItsTime(t *testing.T) {
	for _, c := range []struct{ from, to int }{{44100, 48000}, {48000, 44100}, {48000, 96000}, {192000, 44100}} {
		for _, hz := range []float64{100, 19000} {
			got, want := Convert(sine(hz, c.from, c.from/100, 0), c.from, c.to), sine(hz, c.to, c.to/100, 0)
			if dB := worstDB(got, want); dB > -80 || len(got) < len(want) {
				t.Errorf("%v at %g Hz: %d frames, with an error of %.1f dB", c, hz, len(got), dB)
			}
		}
	}
}
