package screen

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"sync"
	"time"

	"treadle/board"
	"treadle/firmware/remote"
	"treadle/firmware/web"
)

const (
	// unwatchedFor outlasts the longest wait of the editor's for a new picture.
	unwatchedFor = 30 * time.Second
	// warmUp spares the page the white of an LCD that is being set up.
	warmUp     = 300 * time.Millisecond
	mostClicks = 24
)

// Virtual is the virtual board's screen as the editor has it: the same drivers on a
// modelled bus. It runs only while somebody looks. Its methods are safe from any goroutine.
type Virtual struct {
	ctx   context.Context
	pedal remote.Client

	mu      sync.Mutex
	console *board.Console // nil while it is not running
	encoder bool
	opened  time.Time
	idle    *time.Timer
	glass   *image.RGBA
	looked  time.Time
	png     []byte
}

// NewVirtual returns a screen that ends with ctx.
func NewVirtual(ctx context.Context, pedal remote.Client) *Virtual {
	return &Virtual{ctx: ctx, pedal: pedal}
}

// wake is called with the lock held.
func (v *Virtual) wake() error {
	if v.console != nil {
		v.idle.Reset(unwatchedFor)
		return nil
	}
	var wired board.ScreenWiring
	if err := (pedal{v.pedal}).ask(remote.Request{Op: "screen"}, &wired); err != nil {
		return err
	}
	if !wired.Virtual {
		return web.ErrNoScreen
	}
	if err := v.ctx.Err(); err != nil {
		return err
	}
	ctx, stop := context.WithCancel(v.ctx)
	v.idle = time.AfterFunc(unwatchedFor, stop)
	// The first console is handed over under the caller's lock.
	first := make(chan struct{})
	started := false
	take := func(c *board.Console, w board.ScreenWiring) {
		if started {
			v.mu.Lock()
			defer v.mu.Unlock()
		} else {
			defer close(first)
		}
		v.console, v.encoder, v.glass, v.opened, started = c, w.HasEncoder(), nil, time.Now(), true
	}
	go func() {
		defer stop()
		Screen{Pedal: v.pedal, Log: io.Discard, Opened: take, Admit: func(w board.ScreenWiring) bool { return w.Virtual }}.Run(ctx, wired)
		take(nil, board.ScreenWiring{})
	}()
	<-first
	if v.console == nil {
		return web.ErrNoScreen
	}
	return nil
}

// Picture is what the glass shows, as a PNG.
func (v *Virtual) Picture() (picture []byte, encoder bool, err error) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if err := v.wake(); err != nil {
		return nil, false, err
	}
	time.Sleep(warmUp - time.Since(v.opened))
	// However many pages look, the glass is read once for them all.
	if v.glass == nil || time.Since(v.looked) > 30*time.Millisecond {
		if glass := v.console.Glass(); v.glass == nil || !bytes.Equal(glass.Pix, v.glass.Pix) {
			v.glass, v.png = glass, Encode(glass)
		}
		v.looked = time.Now()
	}
	return v.png, v.encoder, nil
}

// Encode makes a PNG of a screen's picture.
func Encode(glass *image.RGBA) []byte {
	var file bytes.Buffer
	_ = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, glass) // only a write could fail
	return file.Bytes()
}

// Work turns the encoder by some clicks, pushes its switch down (1) or up (0), or presses it,
// which is both and which no slow network can stretch into a hold.
func (v *Virtual) Work(name string, value float64) error {
	v.mu.Lock()
	defer v.mu.Unlock()
	switch err := v.wake(); {
	case err != nil:
		return err
	case name == "turn" && value == math.Trunc(value) && math.Abs(value) <= mostClicks:
		return v.console.Turn(int(value))
	case name == "turn":
		return fmt.Errorf("a turn is a whole number of clicks from -%d to %[1]d, not %v", mostClicks, value)
	case name == "press":
		return errors.Join(v.console.Push(true), v.console.Push(false))
	case name == "push" && (value == 0 || value == 1):
		return v.console.Push(value == 1)
	case name == "push":
		return errors.New("push takes 1 for down or 0 for up")
	}
	return fmt.Errorf("the encoder cannot %.40q; it takes turn, push or press", name)
}
