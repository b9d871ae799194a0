package demo

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/term"

	"treadle/board/audio"
	"treadle/cmd/treadle/internal/plot"
	"treadle/firmware/remote"
)

// view shows the pedal while it plays, and keeps what it needs for the picture.
type view struct {
	rate    int
	in, out []float32    // written by the audio thread, and read once it has stopped
	frames  atomic.Int64 // how much of them is filled
	marks   []mark

	mu       sync.Mutex // for the screen
	screen   io.Writer
	terminal bool
}

// mark is where the filter stood at a frame.
type mark struct {
	frame     int
	sweep, hz float64
	heard     bool
}

func newView(screen io.Writer) *view {
	file, ok := screen.(*os.File)
	return &view{screen: screen, terminal: ok && term.IsTerminal(int(file.Fd()))}
}

func (v *view) around(s audio.Stream, callback audio.Callback) audio.Callback {
	if v.in != nil {
		return callback
	}
	v.rate, v.in, v.out = s.Rate, make([]float32, 12*s.Rate), make([]float32, 12*s.Rate)
	return func(in, out [][]float32, voice []float32) {
		callback(in, out, voice)
		at := v.frames.Load()
		copy(v.in[at:], in[0])
		v.frames.Add(int64(copy(v.out[at:], out[0])))
	}
}

func (v *view) announce(scene string) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.terminal {
		fmt.Fprint(v.screen, "\r\x1b[K")
	}
	fmt.Fprintln(v.screen, scene)
}

func (v *view) watch(ctx context.Context, pedal remote.Client) {
	_ = pedal.Stream(ctx, remote.Request{Op: "watch"}, func(line json.RawMessage) error {
		var f remote.Frame
		if err := json.Unmarshal(line, &f); err != nil {
			return err
		}
		v.marks = append(v.marks, mark{int(v.frames.Load()), f.Sweep, f.Hz, f.Mode == "wah" && !f.Bypass})
		v.mu.Lock()
		defer v.mu.Unlock()
		if v.terminal {
			fmt.Fprint(v.screen, "\r\x1b[K", gauge(&f))
		} else if len(v.marks)%11 == 0 {
			fmt.Fprintln(v.screen, gauge(&f))
		}
		return nil
	})
}

func gauge(f *remote.Frame) string {
	const width = 24
	at := int(f.Position*width + 0.5)
	doing := fmt.Sprintf("wah %4.0f Hz", f.Hz)
	if f.Bypass {
		doing = "bypass"
	} else if f.Mode == "volume" {
		doing = fmt.Sprintf("volume %3.0f%%", 100*f.Volume)
	}
	return fmt.Sprintf("  heel %sO%s toe   %s", strings.Repeat("-", at), strings.Repeat("-", width-at), doing)
}

func (v *view) draw(w io.Writer) error {
	if len(v.marks) < 2 {
		return errors.New("the pedal showed nothing to draw")
	}
	take, marks, block := plot.NewTake(v.rate), v.marks, v.rate/1000
	for at := 0; at+block <= int(v.frames.Load()); at += block {
		for len(marks) > 2 && marks[1].frame <= at {
			marks = marks[1:]
		}
		a, b := marks[0], marks[1]
		t := min(max(float64(at-a.frame)/float64(max(b.frame-a.frame, 1)), 0), 1)
		hz := 0.0
		if a.heard {
			hz = a.hz + t*(b.hz-a.hz)
		}
		take.Add(v.in[at:at+block], v.out[at:at+block], a.sweep+t*(b.sweep-a.sweep), hz)
	}
	return take.WritePNG(w, "The demo: wah, then volume, then bypass")
}
