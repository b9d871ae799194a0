// Package status gathers how the pedal is doing, for a client, the log and the fault lamp.
package status

import (
	"context"
	"math"
	"runtime"
	"sync/atomic"
	"time"

	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/meters"
	"treadle/firmware/internal/notices"
	"treadle/firmware/internal/socket"
	"treadle/firmware/internal/stage"
	"treadle/firmware/remote"
)

// Hardware is the part of a unit that tells of itself.
type Hardware interface {
	Describe(*remote.Status)
	Health() []string
}

// Inspector looks the pedal over. Its methods are safe from any goroutine.
type Inspector struct {
	Version  string
	Hardware Hardware
	Loop     *loop.Loop
	Meters   *meters.Meters
	Notices  *notices.Board
	// Also adds to a status, on the control goroutine.
	Also func(*remote.Status)

	faulty atomic.Bool
	load   atomic.Uint64 // a float64's bits
}

// Register adds status.
func (i *Inspector) Register(table *socket.Table) {
	table.Answer("status", func(r remote.Request) (any, error) { return i.status(!r.Keep) })
}

// Faulty is true while there is no sound, or a warning.
func (i *Inspector) Faulty() bool { return i.faulty.Load() }

// Load is the audio thread's, as of the last look.
func (i *Inspector) Load() float64 { return math.Float64frombits(i.load.Load()) }

func (i *Inspector) status(markRead bool) (*remote.Status, error) {
	status := &remote.Status{Version: i.Version, Goroutines: runtime.NumGoroutine()}
	i.Hardware.Describe(status)
	if !i.Loop.Do(func(s *stage.Stage) {
		describeStage(status, s, i.Loop.Now())
		i.Also(status)
		status.Tuner = i.Meters.Tuner(s)
		if rate := i.Meters.Rate(); rate > 0 {
			status.Audio.WahDelayMS = 1000 * float64(s.WahDelay()) / float64(rate)
			status.Audio.BlocksDelayMS = 1000 * float64(s.Delay()) / float64(rate)
			status.Audio.LatencyMS += status.Audio.BlocksDelayMS
		}
	}) {
		return nil, loop.ErrStopping
	}
	// Scripts expect arrays, never null.
	status.Warnings = append([]string{}, i.Notices.AddTo(status.Warnings, markRead)...)
	status.MIDI = append([]string{}, status.MIDI...)
	return status, nil
}

// Run keeps the log, the fault lamp and the load up to date until ctx ends. It is not
// the control goroutine's job, because a log can block.
func (i *Inspector) Run(ctx context.Context, log *notices.Log) {
	ticker := time.NewTicker(250 * time.Millisecond)
	defer ticker.Stop()
	var strain strain
	for round := 0; ; round++ {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		if round%8 == 0 {
			health := i.Hardware.Health()
			i.Notices.Set("health", health...)
			i.Notices.Once(health...)
		}
		if s, err := i.status(false); err == nil && ctx.Err() == nil {
			i.faulty.Store(s.State != "playing" || len(s.Warnings) > 0)
			i.load.Store(math.Float64bits(math.Round(1000*s.Audio.Load) / 1000))
			i.Notices.Set("load", strain.look(&s.Audio))
			log.Record(s)
		}
	}
}
