package streams

import (
	"context"
	"slices"

	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/meters"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/socket"
	"treadle/firmware/internal/stage"
	"treadle/firmware/remote"
)

// Glance tells a screen of each change, on the control goroutine. A screen listens
// all night, so unlike a frame it makes no garbage while nothing changes.
type Glance struct {
	loop    *loop.Loop
	meters  *meters.Meters
	screens loop.Audience[*remote.Glance]

	switched []string // the blocks that can be off
	on       []string
	told     *remote.Glance
}

// NewGlance makes the glance stream.
func NewGlance(l *loop.Loop, m *meters.Meters) *Glance {
	g := &Glance{loop: l, meters: m}
	g.screens.Changed = func(*stage.Stage) { g.told = nil }
	for _, p := range params.Table {
		if p.Name == p.Block()+".enabled" {
			g.switched = append(g.switched, p.Block())
		}
	}
	return g
}

// Register adds glance.
func (g *Glance) Register(table *socket.Table) {
	table.Stream("glance", func(ctx context.Context, _ remote.Request, reply socket.Reply) error {
		return g.screens.Join(ctx, g.loop, 256, reply)
	})
}

// Send tells of the stage if it has changed.
func (g *Glance) Send(s *stage.Stage) {
	if g.screens.Empty() {
		return
	}
	g.on = g.on[:0]
	for _, name := range g.switched {
		if g.meters.Latest.Light(name).On {
			g.on = append(g.on, name)
		}
	}
	_, song := s.Song()
	looper, tuner := g.meters.Latest.Light("looper").State, g.meters.Tuner(s)
	if t := g.told; t != nil && t.Mode == s.Settings.Mode && t.Bypass == s.Settings.Bypass && t.Looper == looper &&
		t.Song == song && t.Preset == s.Preset.Name && t.Scene == s.Scene() && slices.Equal(t.Blocks, g.on) &&
		(t.Tuner == tuner || t.Tuner != nil && tuner != nil && *t.Tuner == *tuner) {
		return
	}
	g.told = &remote.Glance{
		Mode: s.Settings.Mode, Bypass: s.Settings.Bypass, Song: song, Preset: s.Preset.Name, Scene: s.Scene(),
		Blocks: append([]string{}, g.on...), Looper: looper, Tuner: tuner,
	}
	g.screens.Tell(g.told)
}
