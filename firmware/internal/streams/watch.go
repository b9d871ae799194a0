package streams

import (
	"context"
	"math"
	"time"

	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/meters"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/socket"
	"treadle/firmware/internal/stage"
	"treadle/firmware/remote"
)

const (
	responsePoints            = 160
	responseLow, responseHigh = 50.0, 10000.0
)

// Watch draws frames, on the control goroutine, for as long as anybody looks.
type Watch struct {
	loop     *loop.Loop
	meters   *meters.Meters
	around   func(*remote.Frame)
	watchers loop.Audience[*remote.Frame]

	revised       params.Settings // as of the loop's revision, with no position
	revisedPreset presets.Preset
}

// NewWatch makes the watch stream. around adds the hardware's part to a frame, and must not block.
func NewWatch(l *loop.Loop, m *meters.Meters, around func(*remote.Frame)) *Watch {
	return &Watch{loop: l, meters: m, around: around}
}

// Register adds watch.
func (w *Watch) Register(table *socket.Table) {
	table.Stream("watch", func(ctx context.Context, _ remote.Request, reply socket.Reply) error {
		return w.watchers.Join(ctx, w.loop, 8, reply)
	})
}

// Send draws a frame of what has happened since the last.
func (w *Watch) Send(s *stage.Stage, now time.Duration) {
	scope := w.meters.TakeScope()
	if w.watchers.Empty() {
		return
	}
	latest := &w.meters.Latest
	values := s.Settings
	values.Position = 0
	if values != w.revised || !s.Preset.Equal(&w.revisedPreset) {
		w.revised, w.revisedPreset = values, s.Preset
		w.loop.Revise()
	}
	frame := &remote.Frame{
		Revision: w.loop.Revision(),
		Mode:     s.Settings.Mode, Position: s.Settings.Position, Bypass: s.Settings.Bypass, Resting: s.Resting(now),
		Sweep: latest.Sweep, Hz: latest.Hz(), Volume: latest.Volume,
		Tuner:    w.meters.Tuner(s),
		Response: make([]float32, responsePoints),
		Scope:    append([][4]float32{}, scope...),
	}
	for i := range frame.Response {
		hz := responseLow * math.Pow(responseHigh/responseLow, float64(i)/(responsePoints-1))
		frame.Response[i] = float32(math.Round(10*latest.Response(hz)) / 10)
	}
	w.around(frame)
	w.watchers.Tell(frame)
}
