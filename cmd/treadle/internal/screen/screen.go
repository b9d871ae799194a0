// Package screen shows a running pedal on a board's screen, and works it from the
// encoder. It is one more client of the socket, in a process other than the pedal's.
package screen

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"

	"treadle/board"
	"treadle/cmd/treadle/internal/face"
	"treadle/firmware/remote"
)

const (
	fontFolder = "/usr/share/fonts"
	pageTime   = 2 * time.Second
	// patience is how long a pedal may take to answer before it is taken to be gone.
	patience = 3 * time.Second
)

// pedal is a client that does not wait long.
type pedal struct{ remote.Client }

func (p pedal) ask(r remote.Request, result any) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	return p.Call(ctx, r, result)
}

// Screen is one that follows a pedal.
type Screen struct {
	Pedal remote.Client
	Log   io.Writer
	// Opened, if not nil, is told of each console as it starts.
	Opened func(*board.Console, board.ScreenWiring)
	// Admit, if not nil, refuses a wiring that the pedal has changed to, which ends Run.
	Admit func(board.ScreenWiring) bool
}

// Run shows the pedal until ctx ends or the pedal says that it has no screen. It
// starts with the given wiring, and follows the pedal's.
func (s Screen) Run(ctx context.Context, wired board.ScreenWiring) {
	for ctx.Err() == nil && !wired.None() && (s.Admit == nil || s.Admit(wired)) {
		wired = s.show(ctx, wired)
	}
}

// session is one console's time. It belongs to one goroutine.
type session struct {
	pedal   pedal
	console *board.Console
	face    *face.Face
	menu    menu
	log     io.Writer
	logged  []string

	status *remote.Status // nil while no pedal answers
	glance *remote.Glance

	shown face.View
	since time.Time
	beat  int
	paged bool
}

// show returns when ctx ends, or with the wiring that the pedal now has.
func (s Screen) show(ctx context.Context, wired board.ScreenWiring) board.ScreenWiring {
	touches := make(chan board.Touch, 256)
	console := board.OpenConsole(wired, func(t board.Touch) {
		select {
		case touches <- t:
		default:
		}
	})
	defer console.Close()
	if s.Opened != nil {
		s.Opened(console, wired)
	}
	size, colour := console.Size()
	now := &session{pedal: pedal{s.Pedal}, console: console, face: face.New(size, colour, fontFolder), log: s.Log}
	now.menu.pedal = now.pedal

	var following sync.WaitGroup
	defer following.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	glances := make(chan *remote.Glance)
	following.Go(func() { follow(ctx, s.Pedal, glances) })

	second := time.NewTicker(time.Second)
	defer second.Stop()
	for stale := true; ctx.Err() == nil; {
		if stale {
			if rewired := now.look(wired); rewired != wired {
				return rewired
			}
		}
		now.draw()
		select {
		case <-ctx.Done():
		case <-second.C:
			stale = true
		case g := <-glances:
			stale = now.see(g)
		case t := <-touches:
			now.touch(t)
			for len(touches) > 0 {
				now.touch(<-touches)
			}
			stale = true
		}
	}
	return wired
}

// follow passes on every glance, and nil each time that the pedal is lost.
func follow(ctx context.Context, pedal remote.Client, glances chan<- *remote.Glance) {
	tell := func(g *remote.Glance) {
		select {
		case glances <- g:
		case <-ctx.Done():
		}
	}
	for ctx.Err() == nil {
		heard := false
		_ = pedal.Stream(ctx, remote.Request{Op: "glance"}, func(line json.RawMessage) error {
			g := new(remote.Glance)
			err := json.Unmarshal(line, g)
			if heard = true; err == nil {
				tell(g)
			}
			return err
		})
		if heard {
			tell(nil)
		}
		select {
		case <-ctx.Done():
		case <-time.After(250 * time.Millisecond):
		}
	}
}

// look tells the pedal what is wrong with the screen, and asks for all that a glance lacks.
func (s *session) look(wired board.ScreenWiring) board.ScreenWiring {
	troubles := s.console.Warnings()
	for _, trouble := range troubles {
		if !slices.Contains(s.logged, trouble) {
			fmt.Fprintln(s.log, "treadle: warning:", trouble)
		}
	}
	s.logged = troubles

	var rewired board.ScreenWiring
	s.status = new(remote.Status)
	if s.pedal.ask(remote.Request{Op: "screen", Set: troubles}, &rewired) != nil || s.pedal.ask(remote.Request{Op: "status", Keep: true}, s.status) != nil {
		s.status = nil
		s.menu.close()
		return wired
	}
	s.menu.refresh(s.status, time.Now())
	return rewired
}

// see takes a glance, and reports whether the status is out of date. A foot comes before
// a hand, so another sound or the tuner closes the menu.
func (s *session) see(g *remote.Glance) (stale bool) {
	was := s.glance
	if s.glance = g; g == nil || was == nil {
		return true
	}
	stale = g.Preset != was.Preset || g.Song != was.Song || g.Scene != was.Scene
	if stale || g.Tuner != nil && was.Tuner == nil {
		s.menu.close()
	}
	return stale
}

func (s *session) touch(t board.Touch) {
	switch {
	case s.status == nil || s.glance == nil:
	case s.glance.Tuner == nil:
		s.menu.lit = s.glance.Blocks
		s.menu.touch(t, time.Now())
	case t == board.Press || t == board.Hold:
		_ = s.pedal.ask(remote.Request{Op: "stomp", Name: "tuner"}, nil) // the screen shows whether it worked
	}
}

func (s *session) view() face.View {
	g := s.glance
	if s.status == nil || g == nil {
		return face.View{Card: &face.Card{Title: "Treadle", Text: "Waiting for the pedal"}}
	}
	if card := s.menu.card(); card != nil {
		return face.View{Card: card}
	}
	if g.Tuner != nil {
		return face.View{Tuner: &face.Tuner{Note: g.Tuner.Note, Cents: int(math.Round(g.Tuner.Cents))}}
	}
	now := &face.Playing{Song: g.Song, Preset: g.Preset, Scene: g.Scene, Modified: s.status.Modified, Mode: g.Mode, Blocks: g.Blocks, Looper: g.Looper}
	if g.Bypass {
		now.Mode = "bypass"
	}
	if all := warnings(s.status); len(all) > 0 {
		now.Warning, _, _ = strings.Cut(all[0], "; ") // the mend is in the menu
		if len(all) > 1 {
			now.Warning += fmt.Sprintf(" (+%d)", len(all)-1)
		}
	}
	return face.View{Playing: now}
}

// warnings begins with the worst, which is having no sound.
func warnings(s *remote.Status) []string {
	if s.State != "playing" {
		return append([]string{"No sound: " + s.Reason}, s.Warnings...)
	}
	return s.Warnings
}

// draw does nothing unless something has changed, or a page is due to turn.
func (s *session) draw() {
	view := s.view()
	// A new name starts at its first page. A warning's figures may change too often for that.
	if subject(view) != subject(s.shown) {
		s.since = time.Now()
	}
	beat := int(time.Since(s.since) / pageTime)
	if reflect.DeepEqual(view, s.shown) && (!s.paged || beat == s.beat) {
		return
	}
	s.shown, s.beat = view, beat
	picture, paged := s.face.Draw(view, s.beat)
	s.paged = paged
	s.console.Show(picture)
}

func subject(v face.View) [3]string {
	switch {
	case v.Card != nil:
		return [3]string{v.Card.Title, v.Card.Text}
	case v.Playing != nil:
		return [3]string{v.Playing.Song, v.Playing.Preset, v.Playing.Scene}
	}
	return [3]string{}
}
