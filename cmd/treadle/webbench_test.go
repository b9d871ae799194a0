package main

import (
	"context"
	"fmt"
	"net/http"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/coder/websocket"
)

// BenchmarkEditorClients plays for ten seconds an iteration under a moving MIDI
// pedal. The pedal, the editor and the clients are three processes, and each case
// has a new pedal, as its callback times count from its start.
func BenchmarkEditorClients(b *testing.B) {
	for _, c := range []struct {
		name    string
		streams []string // of each of ten clients
		turning bool
	}{
		{"none", nil, false},
		{"ten", []string{"watch", "monitor"}, false},
		// These give the callback work to do: a copy of the output, and new coefficients.
		{"ten_listening_and_a_knob", []string{"watch", "monitor", "listen"}, true},
	} {
		b.Run(c.name, func(b *testing.B) {
			w := newWebRig(b, "127.0.0.1:0")
			// The priorities that they have on a Pi.
			if said, err := exec.Command("chrt", "--all-tasks", "--fifo", "--pid", "40", strconv.Itoa(w.pedal.Process.Pid)).CombinedOutput(); err != nil {
				b.Logf("the pedal has no real-time priority, so its slowest callbacks measure the scheduler: %v %s", err, said)
			}
			w.check(syscall.Setpriority(syscall.PRIO_PROCESS, w.editor.Process.Pid, 15))
			w.await("sound", playing)
			ctx, stop := context.WithCancel(b.Context())
			var clients sync.WaitGroup
			defer clients.Wait()
			defer stop()
			var received atomic.Int64
			for range 10 {
				for _, stream := range c.streams {
					conn, _, err := websocket.Dial(ctx, w.url()+"api/"+stream, nil)
					w.check(err)
					clients.Go(func() { webReadAll(ctx, b, conn, &received) })
				}
			}

			for b.Loop() {
				webPlay(w, 10*time.Second, c.turning)
			}
			audio, pedal := w.await("the figures", playing).Audio, w.pedal
			stop()
			w.stop()
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(audio.MedianUS, "median-µs")
			b.ReportMetric(audio.P999US, "p99.9-µs")
			b.ReportMetric(audio.WorstUS, "worst-µs")
			b.ReportMetric(float64(audio.Xruns), "xruns")
			b.ReportMetric(100*(pedal.ProcessState.UserTime()+pedal.ProcessState.SystemTime()).Seconds()/b.Elapsed().Seconds(), "pedal-%cpu")
			b.ReportMetric(float64(received.Load())/b.Elapsed().Seconds(), "messages/s")
		})
	}
}

func webReadAll(ctx context.Context, b *testing.B, conn *websocket.Conn, received *atomic.Int64) {
	for {
		if _, _, err := conn.Read(ctx); err != nil {
			if ctx.Err() == nil {
				b.Errorf("a client was dropped: %v", err)
			}
			return
		}
		received.Add(1)
	}
}

// webPlay rocks the pedal, and perhaps turns a knob, as often as a page would send it.
func webPlay(w *webRig, length time.Duration, turning bool) {
	const every = 25 * time.Millisecond
	ticker := time.NewTicker(every)
	defer ticker.Stop()
	for i := range int(length / every) {
		<-ticker.C
		travel := max(i%40, 40-i%40) - 20 // 0 to 20
		w.midi(0xB0, 11, byte(6*travel))
		if turning {
			reply, err := http.Post(w.url()+"api/set", "application/json", strings.NewReader(fmt.Sprintf(`{"set": ["wah.q=%g"]}`, 2+float64(travel)/4)))
			w.check(err)
			if reply.Body.Close(); reply.StatusCode != http.StatusOK {
				w.t.Fatal(reply.Status)
			}
		}
	}
}
