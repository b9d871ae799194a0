package streams

import (
	"context"
	"math"
	"time"

	"treadle/dsp/pedalboard"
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

var (
	blocks = pedalboard.Blocks()
	flat   = make([]float32, responsePoints)
)

func draw(curve func(hz float64) float64) []float32 {
	points := make([]float32, responsePoints)
	for i := range points {
		hz := responseLow * math.Pow(responseHigh/responseLow, float64(i)/(responsePoints-1))
		points[i] = float32(math.Round(10*curve(hz)) / 10)
	}
	return points
}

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
		Revision: w.loop.Revision() + s.Revision(),
		Mode:     s.Settings.Mode, Position: s.Settings.Position, Bypass: s.Settings.Bypass, Resting: s.Resting(now),
		Sweep: latest.Sweep, Hz: latest.Hz(), Volume: latest.Volume,
		Tuner:    w.meters.Tuner(s),
		Response: flat,
		Scope:    append([][4]float32{}, scope...),
	}
	// A block that is asleep is left out, so one that is not used costs a frame nothing.
	for _, b := range blocks {
		light := latest.Light(b.Name)
		if !light.On && !light.Ringing {
			continue
		}
		block := remote.Block{Name: b.Name, On: light.On, Ringing: light.Ringing, Value: float32(math.Round(1000*float64(light.Value)) / 1000), State: light.State}
		if curve := latest.Curve(b.Name); curve != nil && b.Name == "wah" {
			frame.Response = draw(curve)
		} else if curve != nil {
			block.Curve = draw(curve)
		}
		frame.Blocks = append(frame.Blocks, block)
	}
	latest.Assigned(func(param string, value float64) {
		if frame.Assigned == nil {
			frame.Assigned = map[string]float64{}
		}
		frame.Assigned[param] = math.Round(1000*value) / 1000
	})
	w.around(frame)
	w.watchers.Tell(frame)
}
