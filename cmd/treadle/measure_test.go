//go:build linux

package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"treadle/board/audio"
	"treadle/board/wav"
	"treadle/cmd/treadle/internal/live"
	"treadle/firmware"
)

// newBuiltRig runs the binary of `make build`, whose size is the one that counts.
func newBuiltRig(b *testing.B) *rig {
	r := newRig(b)
	r.binary, _ = filepath.Abs("../../bin/treadle")
	return r
}

// megabytes reads a line of a process's status, such as VmRSS.
func megabytes(cmd *exec.Cmd, field string) (mb float64) {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
	_, rest, _ := strings.Cut(string(status), field+":")
	_, _ = fmt.Sscan(rest, &mb)
	return mb * 1024 / 1e6
}

func BenchmarkLaunch(b *testing.B) {
	r := newBuiltRig(b)
	began := time.Now()
	r.start("--board", "virtual")
	r.await("sound", playing)
	b.ReportMetric(float64(time.Since(began).Milliseconds()), "ms-to-sound")
	time.Sleep(10 * time.Second)
	b.ReportMetric(megabytes(r.pedal, "VmHWM"), "peak-MB")
}

// BenchmarkRender takes 24-bit mono from a file to a file.
func BenchmarkRender(b *testing.B) {
	for _, minutes := range []int{6, 60} {
		b.Run(fmt.Sprint(minutes, "min"), func(b *testing.B) {
			r := newBuiltRig(b)
			file, err := os.Create(r.path("in.wav"))
			if err != nil {
				b.Fatal(err)
			}
			defer file.Close()
			w, _ := wav.NewWriter(file, wav.Format{Rate: 48000, Channels: 1, Encoding: wav.S24})
			riff := [][]float32{audio.Riff(10 * 48000)}
			for range 6 * minutes {
				_ = w.Write(riff)
			}
			if err := w.Close(); err != nil {
				b.Fatal(err)
			}
			render, began, most := r.command("render", "in.wav", "out.wav", "--preset", "auto-wah"), time.Now(), 0.0
			if err := render.Start(); err != nil {
				b.Fatal(err)
			}
			// The kernel's own figure for a child would include its parent's.
			for mb := 1.0; mb > 0; mb = megabytes(render, "VmHWM") {
				most = max(most, mb)
				time.Sleep(5 * time.Millisecond)
			}
			if err := render.Wait(); err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(time.Since(began).Seconds(), "s")
			b.ReportMetric(most, "peak-MB")
		})
	}
}

// BenchmarkResponse times a CC, from its write into a pipe to the end of the first
// 64-frame callback whose output shows it, among 1000 other messages a second.
func BenchmarkResponse(b *testing.B) {
	for name, cc := range map[string]byte{"treadle": 11, "stomp": 81} {
		b.Run(name, func(b *testing.B) {
			r := newRig(b)
			r.writeSound("steady.wav", wav.F32, slices.Repeat([]float32{0.25}, 48000))
			profile, _ := loadProfile("virtual")
			began := time.Now()
			var changed atomic.Int64 // when the output first left its level, since it was last cleared
			var level float32
			ctx, stop := context.WithCancel(context.Background())
			var running sync.WaitGroup
			defer running.Wait()
			defer stop()
			running.Go(func() {
				if err := live.Run(ctx, live.Config{
					Profile: profile, MIDI: []string{r.path("midi")}, Audio: audio.Config{Play: r.path("steady.wav")},
					Pedal: firmware.Options{
						State: r.path("state"), Socket: string(r.client), Log: io.Discard,
						Setup: firmware.Setup{Set: []string{"mode=volume", "position=0", "pedal.smoothing_ms=1"}},
					},
					Around: func(_ audio.Stream, callback audio.Callback) audio.Callback {
						return func(in, out [][]float32, voice []float32) {
							callback(in, out, voice)
							if last := out[0][len(out[0])-1]; last != level {
								level = last
								changed.CompareAndSwap(0, int64(time.Since(began)))
							}
						}
					},
				}); err != nil {
					b.Error(err)
				}
			})
			r.await("sound", playing)
			r.midi(0xB0, 11, 0)
			pipe, err := os.OpenFile(r.path("midi"), os.O_WRONLY, 0)
			if err != nil {
				b.Fatal(err)
			}
			defer pipe.Close()
			var delays []float64
			resting := byte(0)
			for trial := range 200 {
				changed.Store(0)
				sent := time.Since(began)
				value := byte(127 * ((trial + 1) % 2))
				if _, _ = pipe.Write([]byte{0xB0, cc, value}); cc == 11 {
					resting = value
				}
				// Long enough for the relay to move and its mute to end.
				for tick, began := 1, time.Now(); tick <= 150; tick++ {
					time.Sleep(time.Until(began.Add(time.Duration(tick) * time.Millisecond)))
					_, _ = pipe.Write([]byte{0xB0, 11, resting})
				}
				if heard := changed.Load(); heard != 0 {
					delays = append(delays, (time.Duration(heard)-sent).Seconds()*1000)
				} else {
					delays = append(delays, math.Inf(1))
				}
			}
			slices.Sort(delays)
			b.ReportMetric(delays[100], "median-ms")
			b.ReportMetric(delays[197], "p99-ms")
			b.ReportMetric(delays[199], "worst-ms")
		})
	}
}
