package amp_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"treadle/dsp/internal/nam/namtest"
	"treadle/dsp/internal/trial"
	"treadle/dsp/pedalboard"
)

// small is a short WaveNet that gives its loudness.
func small(channels int, loudness float64) namtest.Capture {
	c := namtest.WaveNet(namtest.Array{Channels: channels, Taps: []int{3, 3, 3}, Dilations: []int{1, 4, 30}, Activations: []string{"Tanh"}, Biased: true})
	c.File["metadata"] = namtest.Object{"loudness": loudness}
	return c
}

func through(t *testing.T, c namtest.Capture, rate int, liteOnly bool, set string) *trial.Take {
	t.Helper()
	capture, err := pedalboard.ReadCapture(c.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	return &trial.Take{Set: "amp.enabled=true, amp.model=test," + set, Files: map[string]any{"amp.model": capture.Ready(float64(rate), liteOnly).Data}, Rate: rate}
}

// byHand is the gain, the network, a settled 5 Hz high-pass and the level, at 48 kHz.
func byHand(c namtest.Capture, x []float32, gainDB, levelDB float64) []float64 {
	v, a := c.Play(trial.Scaled(x, float32(math.Pow(10, gainDB/20)))), 1/(1+2*math.Pi*5/48000)
	last, y := c.Play([]float32{0})[0], 0.0
	for i := range v {
		y, last = a*(y+v[i]-last), v[i]
		v[i] = y * math.Pow(10, levelDB/20)
	}
	return v
}

func TestTheKnobsAreGainsAroundTheModelThatPlays(t *testing.T) {
	lite, full, x := small(3, -24), small(8, -15), namtest.Riff(3000, 48000)
	unmeasured := small(4, 0)
	delete(unmeasured.File, "metadata")
	both := namtest.Container(lite, full)
	for _, c := range []struct {
		set             string
		file, plays     namtest.Capture
		liteOnly        bool
		gainDB, levelDB float64
	}{
		{"", both, full, false, 0, -3},
		{"amp.size=lite, amp.gain_db=-7", both, lite, false, -7, 6},
		{"amp.size=full, amp.level_db=2", both, lite, true, 0, 8},
		{"amp.size=full, amp.normalize=false, amp.gain_db=12, amp.level_db=-9", both, full, false, 12, -9},
		{"amp.size=lite", unmeasured, unmeasured, false, 0, 0},
	} {
		got := through(t, c.file, 48000, c.liteOnly, c.set).Play(x)[0]
		if dB := namtest.ErrorDB(got, byHand(c.plays, x, c.gainDB, c.levelDB)); !(dB < -90) {
			t.Errorf("with %q the error is %.1f dB", c.set, dB)
		}
	}
}

// chord is a swell that any rate can hold.
func chord(rate, frames int) []float32 {
	x := make([]float32, frames)
	for i := range x {
		s := float64(i) / float64(rate)
		x[i] = float32(math.Pow(math.Sin(10*math.Pi*s), 2) * (0.2*math.Sin(2*math.Pi*110*s) + 0.1*math.Sin(2*math.Pi*1245*s)))
	}
	return x
}

func TestAtAnotherRateItIsTheSameWaveAsLateAsItSays(t *testing.T) {
	c := small(8, -18)
	want := byHand(c, chord(48000, 4800), 0, 0)
	for rate, delay := range map[int]int{44100: 24, 48000: 0, 96000: 48} {
		t.Run(fmt.Sprint(rate), func(t *testing.T) {
			take, x := through(t, c, rate, false, ""), chord(rate, rate/10+delay)
			y := take.Play(x)[0]
			reported := 0
			take.Patch.Delay(func(_ string, frames int) { reported += frames })
			if reported != delay {
				t.Errorf("it reports a delay of %d frames, not %d", reported, delay)
			}
			// The two rates have a frame in common 300 times a second.
			var got []float32
			var wanted []float64
			for i := range 30 {
				got, wanted = append(got, y[delay+i*rate/300]), append(wanted, want[i*160])
			}
			if dB := namtest.ErrorDB(got, wanted); !(dB < -60) {
				t.Errorf("the error is %.1f dB", dB)
			}
			for _, take.Buffer = range []int{1, 37, 1000} {
				if !slices.Equal(take.Play(x)[0], y) {
					t.Errorf("in buffers of %d it plays something else", take.Buffer)
				}
			}
			// A capture that was made ready before the card changed its rate.
			take.Files = through(t, c, 32000, false, "").Files
			if !slices.Equal(take.Play(x)[0], y) {
				t.Error("made ready for 32 kHz, it plays something else")
			}
		})
	}
}

func TestSilenceStaysSilentAndATailDies(t *testing.T) {
	for _, rate := range []int{44100, 48000} {
		x := make([]float32, 2*rate)
		x[1000], x[1001] = 1, 1e-40
		y := through(t, small(3, -30), rate, false, "").Play(x)[0]
		if before, after := trial.Peak(y[:1000]), trial.Peak(y[len(y)-1000:]); before != 0 || after != 0 || trial.Peak(y) == 0 {
			t.Errorf("at %d Hz a click peaks at %g, with %g before it and %g long after", rate, trial.Peak(y), before, after)
		}
	}
}

func TestItRecoversFromAnOverflow(t *testing.T) {
	x := trial.Tone(220, 0.1, 96000)
	x[100] = math.MaxFloat32
	y := through(t, namtest.A2(3), 48000, false, "amp.gain_db=24").Play(x)[0]
	if peak := trial.Peak(y[90000:]); !(peak > 0 && peak < 1) {
		t.Errorf("the note then peaks at %g", peak)
	}
}

func TestAChangeDoesNotClick(t *testing.T) {
	for _, set := range []string{"amp.gain_db=6", "amp.level_db=-20", "amp.normalize=false", "amp.size=lite", "amp.enabled=false"} {
		take := through(t, namtest.Container(small(3, -24), small(8, -40)), 48000, false, "")
		take.Moves = []trial.Move{{At: 6050, Set: set}}
		if dB := trial.Click(take.Play(trial.Tone(110, 0.1, 9600))[0]); dB > -50 {
			t.Errorf("%s clicks at %.0f dB", set, dB)
		}
	}
}

func TestWithNoCaptureItChangesNothing(t *testing.T) {
	x := trial.Plucks(1, 1000)
	if y := (&trial.Take{Set: "amp.enabled=true, amp.model=missing, amp.gain_db=9"}).Play(x)[0]; !slices.Equal(y, x) {
		t.Error("the guitar came out changed")
	}
}
