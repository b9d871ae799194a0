package firmware

import (
	"errors"
	"fmt"
	"io"

	"treadle/firmware/internal/library"
	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/meters"
	"treadle/firmware/internal/notices"
	"treadle/firmware/internal/place"
	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/rack"
	"treadle/firmware/internal/shelf"
	"treadle/firmware/internal/socket"
	"treadle/firmware/internal/stage"
	"treadle/firmware/internal/store"
	"treadle/firmware/internal/streams"
	"treadle/firmware/internal/teach"
)

// Options is how a live pedal starts.
type Options struct {
	Setup
	State   string    // the state folder
	Socket  string    // the control socket's path
	Version string    // for status
	Log     io.Writer // gets a line when the state changes or a warning appears
	Shown   []string  // the switches that the board's LEDs show, such as delay.enabled; at most 32
}

// Pedal is the live pedal. Its methods are safe from any goroutine.
type Pedal struct {
	options  Options
	folder   *store.Folder
	listener *socket.Listener
	restored chan struct{}

	loop    *loop.Loop
	stage   *stage.Stage // only the loop touches it, once that runs
	notices notices.Board
	audio   streams.Audio
	meters  *meters.Meters
	shelf   *shelf.Shelf
	teacher *teach.Teacher
	place   *place.Memory
	library library.Library
	rack    *rack.Rack
}

// Open claims the state folder and the socket, and readies the last preset and mode.
// Nothing that is wrong inside the state folder stops it.
func Open(o Options) (*Pedal, error) {
	p := &Pedal{options: o, folder: store.Open(o.State), loop: loop.New(), restored: make(chan struct{}, 1)}
	if err := p.folder.Claim(); errors.Is(err, store.ErrTaken) {
		return nil, fmt.Errorf("state folder %s: %w; stop that one, or give this one its own --state", o.State, err)
	} else if err != nil {
		p.notices.Set("folder", fmt.Sprintf("nothing can be saved in %s: %v", o.State, err))
	}
	p.meters = meters.New(&p.audio.Taps)
	p.shelf = shelf.New(p.folder, p.loop, &p.notices)
	p.teacher = teach.New(p.folder, p.loop, &p.notices, p.audio.Voice, o.Controls)
	p.place = place.Open(p.folder, p.loop, &p.notices)
	p.library = library.Library{Folder: p.folder, ReadWAV: o.ReadWAV}
	p.rack = rack.New(p.library, p.loop, &p.notices)
	err := p.setStage()
	if err == nil {
		p.listener, err = socket.Listen(o.Socket)
	}
	if err != nil {
		p.folder.Release()
		return nil, err
	}
	return p, nil
}

func (p *Pedal) setStage() error {
	bank := p.shelf.Read()
	bindings, err := p.teacher.Bindings()
	if err != nil {
		return err
	}
	var first presets.Preset
	if p.options.Preset == "" {
		first = p.place.Preset(bank)
	} else if first, err = openPreset(bank, p.options.Preset); err != nil {
		return err
	}
	s := stage.New(bank, first, bindings)
	s.Calibration = p.teacher.Calibration()
	s.OnSave = func() { p.shelf.SaveUnderfoot(s) }
	s.Fit = p.rack.Fit
	p.place.Resume(s)
	p.stage = s
	return s.Apply(p.options.Set, 0)
}

// Close lets go of the socket and the state folder.
func (p *Pedal) Close() {
	p.listener.Close()
	p.folder.Release()
}
