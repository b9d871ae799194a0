package audio

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"treadle/board/wav"
)

func recording(t *testing.T, rate int, channels ...[]float32) string {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "take.wav"))
	if err != nil {
		t.Fatal(err)
	}
	w, err := wav.NewWriter(file, wav.Format{Rate: rate, Channels: len(channels), Encoding: wav.F32})
	if err := errors.Join(err, w.Write(channels), w.Close(), file.Close()); err != nil {
		t.Fatal(err)
	}
	return file.Name()
}

func tone(hz float64, rate, frames int) []float32 {
	x := make([]float32, frames)
	for i := range x {
		x[i] = float32(0.5 * math.Sin(2*math.Pi*hz*float64(i)/float64(rate)))
	}
	return x
}

// listen returns what the virtual card gives the pedal in some time.
func listen(t *testing.T, c Config, d time.Duration) (guitar, voice []float32, s Status) {
	t.Helper()
	c.Virtual = true
	card, err := Open(c, func(Stream) Callback {
		return func(in, _ [][]float32, v []float32) { guitar, voice = append(guitar, in[0]...), append(voice, v...) }
	})
	if err != nil {
		t.Fatal(err)
	}
	card.sched = newRig(t) // sleeps on the made-up clock
	ctx, stop := context.WithCancel(t.Context())
	ended := make(chan error)
	go func() { ended <- card.Run(ctx) }()
	time.Sleep(d + 10*time.Millisecond) // the card may be a buffer behind the clock
	s = card.Status()
	stop()
	if err := <-ended; err != nil || !s.Playing || s.Xruns != 0 {
		t.Fatalf("%v; status %+v", err, s)
	}
	return guitar, voice, s
}

func TestTheVirtualCard(t *testing.T) {
	story(t, "keeps time, and plays the riff at about -12 dBFS with no warnings", func(t *testing.T) {
		guitar, voice, s := listen(t, Config{Rate: 44100}, 10*time.Second)
		if seconds := float64(len(guitar)) / 44100; seconds < 10 || seconds > 10.06 || voice != nil || len(s.Warnings) > 0 {
			t.Errorf("%v s of sound; status %+v", seconds, s)
		}
		for second := range slices.Chunk(guitar[:441000], 44100) {
			if dB := 20 * math.Log10(float64(max(slices.Max(second), -slices.Min(second)))); dB < -16 || dB > -11 {
				t.Errorf("a second of it peaks at %.1f dBFS", dB)
			}
		}
	})
	story(t, "loops a file at another rate without a seam, its channels as the inputs", func(t *testing.T) {
		path := recording(t, 44100, tone(300, 44100, 4410), tone(1000, 44100, 4410))
		guitar, voice, _ := listen(t, Config{Play: path, Inputs: []int{2}, VoiceInput: 1}, 2*time.Second)
		for hz, got := range map[float64][]float32{1000: guitar, 300: voice} {
			for i, want := range tone(hz, 48000, 96000) {
				if i > 100 && math.Abs(float64(got[i]-want)) > 1e-4 {
					t.Fatalf("%v Hz: frame %d is %v, want %v", hz, i, got[i], want)
				}
			}
		}
	})
	story(t, "takes a mono file for the guitar on any input, but not for the voice", func(t *testing.T) {
		path := recording(t, 48000, []float32{0.1, 0.2, 0.3})
		guitar, voice, s := listen(t, Config{Play: path, Inputs: []int{2}, VoiceInput: 1}, 100*time.Millisecond)
		if !slices.Equal(guitar[:4], []float32{0.1, 0.2, 0.3, 0.1}) || voice != nil || !strings.Contains(strings.Join(s.Warnings, ""), "no voice") {
			t.Errorf("guitar %v, warnings %q", guitar[:4], s.Warnings)
		}
	})
	story(t, "warns of a file that was cut short", func(t *testing.T) {
		path := recording(t, 48000, make([]float32, 4800))
		if err := os.Truncate(path, 9000); err != nil {
			t.Fatal(err)
		}
		if _, _, s := listen(t, Config{Play: path}, time.Second); !strings.Contains(strings.Join(s.Warnings, ""), "cut short") {
			t.Errorf("warnings %q", s.Warnings)
		}
	})
	for name, c := range map[string]Config{"is heard through a named card": {Virtual: true, Device: "hdmi"}, "replaces a real card's inputs": {}} {
		story(t, name, func(t *testing.T) {
			c.Play = recording(t, 48000, []float32{0.125})
			r := newRig(t, hdmi(), scarlett()).run(c)
			r.plays(0.25, 0.25)
			r.within(0, "no input is opened", func() bool { return r.opened[0].inputs == 0 })
		})
	}
}

func TestAFileThatCannotStandInIsRefused(t *testing.T) {
	for want, c := range map[string]Config{
		"holds no sound": {Play: recording(t, 48000, nil)},
		"no input 3":     {Play: recording(t, 48000, []float32{0}, []float32{0}), Inputs: []int{3}},
	} {
		c.Virtual = true
		if _, err := Open(c, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
