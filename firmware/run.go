package firmware

import (
	"context"
	"sync"
	"time"

	"treadle/firmware/internal/backup"
	"treadle/firmware/internal/knobs"
	"treadle/firmware/internal/monitor"
	"treadle/firmware/internal/notices"
	"treadle/firmware/internal/socket"
	"treadle/firmware/internal/stage"
	"treadle/firmware/internal/status"
	"treadle/firmware/internal/streams"
	"treadle/firmware/remote"
)

// Run is the control loop. It returns once ctx has ended and the last save is on the disk.
func (p *Pedal) Run(ctx context.Context, unit Unit) {
	plugIn(p.stage, unit)
	inspector := &status.Inspector{Version: p.options.Version, Hardware: unit, Loop: p.loop, Meters: p.meters, Notices: &p.notices, Also: p.rack.Describe}
	watch := streams.NewWatch(p.loop, p.meters, func(f *remote.Frame) { f.Panel, f.Load = unit.Panel(), inspector.Load() })
	table := p.operations(unit)
	inspector.Register(table)
	watch.Register(table)
	glance := streams.NewGlance(p.loop, p.meters)
	glance.Register(table)

	var others sync.WaitGroup
	defer others.Wait()
	others.Go(func() { p.listener.Serve(ctx, table) })
	others.Go(func() { inspector.Run(ctx, notices.NewLog(p.options.Log)) })
	others.Go(func() { p.rack.Run(ctx) })
	others.Go(p.shelf.Run)
	others.Go(p.place.Run)

	ticks, lamps := 0, newLampRow(p.options.Shown)
	p.loop.Run(ctx, p.stage, func(s *stage.Stage, now time.Duration) {
		p.meters.Read(s, now)
		unit.Show(lamps.read(s, p.meters, inspector.Faulty(), now))
		p.rack.Tick(s, now)
		p.place.Tick(s, now)
		if ticks++; ticks%2 == 0 {
			watch.Send(s, now)
			glance.Send(s)
		}
	})
	p.stage.Relay(false, false)
	p.shelf.Finish()
	p.place.Finish(p.stage)
}

func (p *Pedal) operations(unit Unit) *socket.Table {
	table := &socket.Table{Version: p.options.Version}
	registerUnit(table, unit)
	table.Answer("params", func(remote.Request) (any, error) { return Params(), nil })
	knobs.Register(table, p.loop, CheckAction)
	monitor.Register(table, p.loop)
	backup.Register(table, p.folder, p.reload)
	p.audio.Register(table)
	streams.RegisterLoop(table, p.loop)
	p.shelf.Register(table)
	p.teacher.Register(table)
	table.Guard("set", p.rack.Admit)
	table.Guard("scene.set", p.rack.Admit)
	desk := newDesk(p.library)
	desk.Format, desk.Changed = p.rack.Format, p.rack.Reload
	desk.Register(table)
	return table
}
