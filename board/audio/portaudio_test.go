//go:build cgo && linux

package audio

import (
	"context"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"
)

// The real PortAudio and ALSA libraries, on a device that reads its inputs from
// a file as fast as it can.
func TestPortAudioDeliversTheChosenInputWithoutAllocating(t *testing.T) {
	dir := t.TempDir()
	frames, _ := binary.Append(nil, binary.NativeEndian, slices.Repeat([]float32{0.5, 0.25}, 48000))
	config := fmt.Sprintf(`pcm.default { type null }
pcm.bench { type asym; playback.pcm { type null }
	capture.pcm { type file; slave.pcm { type null }; file "/dev/null"; infile %q } }
`, filepath.Join(dir, "in.raw"))
	for name, content := range map[string][]byte{"in.raw": frames, "asound.conf": []byte(config)} {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("ALSA_CONFIG_PATH", filepath.Join(dir, "asound.conf"))
	t.Setenv("JACK_DEFAULT_SERVER", "treadle-test-none")

	// A second stream follows the first, as after a replug.
	for range 2 {
		var calls atomic.Int64
		var heard atomic.Bool
		card, err := Open(Config{Device: "bench", Inputs: []int{2}}, func(Stream) Callback {
			return func(in, _ [][]float32, _ []float32) {
				heard.CompareAndSwap(false, slices.Min(in[0]) == 0.25 && slices.Max(in[0]) == 0.25)
				calls.Add(1)
			}
		})
		if err != nil {
			t.Fatal(err)
		}
		// An unpaced stream must not be given real-time priority, or this machine's cards.
		card.sched, card.root = &rig{noRights: true}, newRig(t)
		ctx, stop := context.WithTimeout(t.Context(), time.Minute)
		ended := make(chan error)
		go func() { ended <- card.Run(ctx) }()
		mallocsAt := func(n int64) (mallocs uint64, at int64) {
			for (calls.Load() < n || !card.Playing()) && ctx.Err() == nil {
				time.Sleep(time.Millisecond)
			}
			var m runtime.MemStats
			runtime.ReadMemStats(&m)
			return m.Mallocs, calls.Load()
		}
		before, first := mallocsAt(100)
		after, last := mallocsAt(first + 20000)
		s := card.Status()
		stop()
		t.Logf("%d allocations in the process during %d callbacks", after-before, last-first)
		if err := <-ended; err != nil || !heard.Load() || s.Rate != 48000 || s.Buffer != 64 {
			t.Fatalf("%v; heard input 2: %v; status %+v", err, heard.Load(), s)
		}
		// The binding keeps its arguments in a sync.Pool, which under the race
		// detector drops one in four.
		if after-before > uint64(last-first)/3 {
			t.Error("the callback allocates")
		}
	}
}

// PortAudio reports as its latency the ring that ALSA granted, less one period.
func TestPortAudioGivesALSAThePeriodsThatAreAskedFor(t *testing.T) {
	config := filepath.Join(t.TempDir(), "asound.conf")
	if err := os.WriteFile(config, []byte("pcm.default { type null }\npcm.bench { type null }\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("ALSA_CONFIG_PATH", config)
	t.Setenv("JACK_DEFAULT_SERVER", "treadle-test-none")
	h, _ := systemHost()
	devices, err := h.scan(false)
	defer h.release()
	at := slices.IndexFunc(devices, func(d device) bool { return d.name == "bench" })
	if at < 0 {
		t.Fatal(devices, err)
	}
	for _, exact := range []bool{true, false} {
		for _, rate := range []int{44100, 48000} {
			for _, want := range []room{{64, 2}, {64, 3}, {64, 4}, {64, 5}, {128, 3}, {256, 8}} {
				s, err := h.open(request{in: devices[at], out: devices[at], inputs: 1, outputs: 2, rate: rate, room: want, exact: exact}, nil)
				if err != nil {
					t.Fatal(err)
				}
				_, latency := s.timing()
				s.close()
				if got := int(latency.Seconds()*float64(rate)/2 + 0.5); got != (want.periods-1)*want.buffer {
					t.Errorf("%v at %d Hz, exact %v: %d frames wait each way", want, rate, exact, got)
				}
			}
		}
	}
}
