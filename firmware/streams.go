package firmware

import (
	"context"
	"encoding/binary"
	"math"
	"slices"
	"time"

	"treadle/firmware/internal/engine"
	"treadle/firmware/remote"
)

// relay subscribes to a broadcast and passes it on until the client goes.
func relay[T any](ctx context.Context, p *Pedal, audience map[chan T]bool, backlog int, reply func(any) error) error {
	feed := make(chan T, backlog)
	change := func(edit func()) {
		p.do(func() {
			edit()
			if p.stage.Report = nil; len(p.monitors) > 0 {
				p.stage.Report = func(change string) { p.announce("pedal", change) }
			}
		})
	}
	change(func() { audience[feed] = true })
	defer change(func() { delete(audience, feed) })
	for {
		select {
		case <-ctx.Done():
			return nil
		case line := <-feed:
			if err := reply(line); err != nil {
				return err
			}
		}
	}
}

// broadcast never waits: a client that has fallen behind misses the line.
func broadcast[T any](audience map[chan T]bool, line T) {
	for feed := range audience {
		select {
		case feed <- line:
		default:
		}
	}
}

func (p *Pedal) monitor(ctx context.Context, _ remote.Request, reply func(any) error) error {
	return relay(ctx, p, p.monitors, 1024, reply)
}

func (p *Pedal) announce(from, text string) {
	broadcast(p.monitors, remote.Event{Time: p.now().Seconds(), From: from, Text: text})
}

func (p *Pedal) watch(ctx context.Context, _ remote.Request, reply func(any) error) error {
	return relay(ctx, p, p.watchers, 8, reply)
}

const (
	responsePoints            = 160
	responseLow, responseHigh = 50.0, 10000.0
)

func (p *Pedal) sendFrame(now time.Duration) {
	scope := p.meters.scope
	p.meters.scope = scope[:0]
	if len(p.watchers) == 0 {
		return
	}
	s, latest := p.stage, &p.meters.latest
	values := s.Settings
	values.Position = 0
	if values != p.revised || s.Preset != p.revisedPreset {
		p.revised, p.revisedPreset = values, s.Preset
		p.revision++
	}
	frame := &remote.Frame{
		Revision: p.revision,
		Mode:     s.Settings.Mode, Position: s.Settings.Position, Bypass: s.Settings.Bypass, Resting: s.Resting(now),
		Sweep: latest.Sweep, Hz: latest.Hz(), Volume: latest.Volume,
		Tuner:    p.tuned(),
		Response: make([]float32, responsePoints),
		Scope:    append([][4]float32{}, scope...),
		Panel:    p.unit.Panel(),
	}
	for i := range frame.Response {
		hz := responseLow * math.Pow(responseHigh/responseLow, float64(i)/(responsePoints-1))
		frame.Response[i] = float32(math.Round(10*latest.Response(hz)) / 10)
	}
	broadcast(p.watchers, frame)
}

// rounded keeps a meter's JSON short, down to -80 dB.
func rounded(x float64) float32 { return float32(math.Round(x*1e4) / 1e4) }

// drain passes on what arrives at a tap until ctx ends, and then what is left.
func (p *Pedal) drain(ctx context.Context, tap *engine.Tap, each func(samples []float32) error) error {
	defer p.taps.Close(tap)
	ticker := time.NewTicker(2 * tickEvery)
	defer ticker.Stop()
	buffer := make([]float32, 0, 1<<13)
	for last := false; !last; {
		select {
		case <-ctx.Done():
			last = true
		case <-ticker.C:
		}
		for samples := tap.Drain(buffer); len(samples) > 0; samples = tap.Drain(buffer) {
			if err := each(samples); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *Pedal) listenIn(ctx context.Context, _ remote.Request, reply func(any) error) error {
	var sound remote.Sound
	return p.drain(ctx, p.taps.Open(engine.Monitor, 15), func(samples []float32) error {
		sound.Rate = int(p.rate.Load())
		sound.PCM = slices.Grow(sound.PCM[:0], 2*len(samples))
		for _, x := range samples {
			sound.PCM = binary.LittleEndian.AppendUint16(sound.PCM, uint16(int16(32767*min(max(x, -1), 1))))
		}
		return reply(&sound)
	})
}

// Record starts to keep the output. Call it before the first stream. The function
// that it returns hands write the output, with its channels interleaved, until
// ctx ends; whole is false if write was so slow that some was lost.
func (p *Pedal) Record() func(ctx context.Context, write func(samples []float32) error) (whole bool, err error) {
	tap := p.taps.Open(engine.Output, 18)
	return func(ctx context.Context, write func([]float32) error) (bool, error) {
		err := p.drain(ctx, tap, write)
		return !tap.Dropped(), err
	}
}
