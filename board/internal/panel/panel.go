// Package panel drives a screen: the two chips, and a painter that keeps one
// showing the latest picture through loose wires and stuck buses.
package panel

import (
	"context"
	"errors"
	"image"
	"sync"
	"time"

	"treadle/board/internal/parts"
)

// Panel is a screen that has been set up. It belongs to one goroutine.
type Panel interface {
	// Draw sends what differs from the last picture.
	Draw(*image.RGBA) error
	// Tend is called every second, to find or revive a chip that has lost its power.
	Tend() error
	// Close darkens the screen, so that it never shows what is no longer true.
	Close()
}

// stuckAfter is far longer than the slowest bus takes over a whole picture.
const stuckAfter = 3 * time.Second

// ErrStuck is the trouble of a transfer that does not end.
var ErrStuck = errors.New("the screen's bus is stuck; look for a short between its wires, then switch the pedal off and on")

// Painter takes pictures without ever waiting for the bus. Its methods are safe from any goroutine.
type Painter struct {
	fresh chan struct{}

	mu      sync.Mutex
	picture *image.RGBA
	began   time.Time // the transfer under way, if any
}

// NewPainter returns a painter with no picture.
func NewPainter() *Painter { return &Painter{fresh: make(chan struct{}, 1)} }

// Show replaces any picture that is still waiting. The caller must not change it afterwards.
func (p *Painter) Show(picture *image.RGBA) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.picture = picture
	select {
	case p.fresh <- struct{}{}:
	default:
	}
}

// Stuck reports whether a transfer has gone on for too long.
func (p *Painter) Stuck() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return !p.began.IsZero() && time.Since(p.began) > stuckAfter
}

// timed hands the latest picture to work that uses the bus.
func (p *Painter) timed(work func(latest *image.RGBA) error) error {
	p.mu.Lock()
	latest := p.picture
	p.began = time.Now()
	p.mu.Unlock()
	err := work(latest)
	p.mu.Lock()
	defer p.mu.Unlock()
	p.began = time.Time{}
	return err
}

// Fit keeps a screen painted. Its first try is made at once, and may be as stuck as any.
func (p *Painter) Fit(rack *parts.Rack, open func() (Panel, error)) {
	rack.Fit(func() (parts.Job, error) {
		var screen Panel
		err := p.timed(func(*image.RGBA) (err error) {
			screen, err = open()
			return err
		})
		return func(ctx context.Context) error { return p.paint(ctx, screen) }, err
	})
}

func (p *Painter) paint(ctx context.Context, screen Panel) (err error) {
	defer screen.Close()
	second := time.NewTicker(time.Second)
	defer second.Stop()
	for err == nil {
		err = p.timed(func(latest *image.RGBA) error {
			if latest == nil {
				return nil
			}
			return screen.Draw(latest)
		})
		if err != nil {
			break
		}
		select {
		case <-ctx.Done():
			return nil
		case <-p.fresh:
		case <-second.C:
			err = p.timed(func(*image.RGBA) error { return screen.Tend() })
		}
	}
	return err
}
