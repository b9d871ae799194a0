package firmware

import (
	"context"
	"sync"
	"time"

	"treadle/firmware/internal/engine"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/stage"
	"treadle/firmware/remote"
)

// tickEvery paces the lamps, the meters and auto-engage. Inputs never wait for it.
const tickEvery = 20 * time.Millisecond

// loop is what only the control goroutine touches.
type loop struct {
	stage    *stage.Stage
	engine   *engine.Engine // nil until the first stream
	meters   meters
	tuning   tuning
	ticks    int
	monitors map[chan remote.Event]bool
	watchers map[chan *remote.Frame]bool

	revision      int
	revised       params.Settings // as of that revision, with no position
	revisedPreset presets.Preset

	place      place         // the preset and mode
	placeSince time.Duration // when they changed, if they are still to be stored
}

// Run is the control loop. It returns once ctx has ended and the last save is on the disk.
func (p *Pedal) Run(ctx context.Context, unit Unit) {
	p.unit = unit
	p.monitors, p.watchers = map[chan remote.Event]bool{}, map[chan *remote.Frame]bool{}
	var others sync.WaitGroup
	others.Go(func() { p.serve(ctx) })
	others.Go(func() { p.inspect(ctx) })
	others.Go(p.doChores)
	defer others.Wait()

	ticker := time.NewTicker(tickEvery)
	defer ticker.Stop()
	for {
		select {
		case in := <-p.inputs:
			p.take(&in)
			// Taking all that waits before building tables keeps a flood from delaying a stomp.
			for range len(p.inputs) {
				in = <-p.inputs
				p.take(&in)
			}
			p.stage.Publish(p.now())
		case <-ticker.C:
			p.tick()
		case <-ctx.Done():
			close(p.stopped)
			if now := p.currentPlace(); now != p.place || p.placeSince != 0 {
				p.chores <- chore{place: now}
			}
			close(p.chores)
			return
		}
	}
}

func (p *Pedal) attach(e *engine.Engine) {
	p.engine = e
	p.tuning.stop(&p.taps)
	p.stage.Attach(e, p.now())
}

func (p *Pedal) tick() {
	now, s := p.now(), p.stage
	p.ticks++
	s.Publish(now)
	if p.engine != nil {
		p.meters.read(p.engine, now)
		p.tuning.follow(s.Tuning, &p.taps, p.engine.Rate, p.ticks)
	}
	heard := p.tuning.reading
	p.unit.Show(Lamps{
		Wah: s.Settings.Mode == params.Wah && !s.Resting(now), Bypass: s.Settings.Bypass,
		Clip: p.meters.clipping(now), Fault: p.notices.faulty.Load(),
		Tuning: s.Tuning, Note: heard.Note != "", Cents: heard.Cents,
	})
	p.rememberPlace(now)
	if p.ticks%2 == 0 {
		p.sendFrame(now)
	}
}
