package firmware

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/engine"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/stage"
	"treadle/firmware/internal/store"
	"treadle/firmware/remote"
)

// Options is how a live pedal starts.
type Options struct {
	Setup
	State   string    // the state folder
	Socket  string    // the control socket's path
	Version string    // for status
	Log     io.Writer // gets a line when the state changes or a warning appears
}

// Unit is the hardware around a pedal. Its methods must be safe from any goroutine.
type Unit interface {
	// Describe fills in State, Reason, Board, Audio, MIDI and Warnings.
	Describe(*remote.Status)
	// Health is the warnings that may come and go unseen, such as undervoltage.
	Health() []string
	// Show must not block.
	Show(Lamps)
	Panel() []remote.Part
	Work(kind, name string, value float64) error
	SendMIDI(wire []byte) error
}

// Operator is a [Unit] that answers socket operations of its own. The pedal asks
// for them once, as it starts to run.
type Operator interface {
	Operations() map[string]Operation
}

// Operation answers a request on a goroutine of its own, with one reply, a stream of
// them, or an error. ctx ends when the pedal stops or the client closes its half of the
// connection; a reply still reaches a client that has only done the latter.
type Operation = func(ctx context.Context, r remote.Request, reply func(result any) error) error

// Lamps is what a pedal with no screen shows.
type Lamps struct {
	Wah, Bypass, Clip, Fault bool
	Tuning, Note             bool
	Cents                    float64
}

// Pedal is the live pedal. Its methods are safe from any goroutine.
type Pedal struct {
	version   string
	started   time.Time
	unit      Unit
	inputs    chan input
	stopped   chan struct{}
	listener  net.Listener
	taps      engine.Taps
	rate      atomic.Int32 // of the latest stream
	notices   *notices
	teaching  sync.Mutex // held by learn, and by a step of calibration
	firstStep firstStep  // under teaching

	// saving is held across every change to the state folder, which never
	// happens on the control goroutine.
	saving      sync.Mutex
	folder      *store.Folder
	shelf       presets.Shelf
	ownControls bool // the bindings came from the state folder, not from a flag
	chores      chan chore
	remembered  place

	loop // belongs to the control goroutine
}

// Open claims the state folder and the socket, and readies the last preset and mode.
// Nothing that is wrong inside the state folder stops it.
func Open(o Options) (*Pedal, error) {
	p := &Pedal{
		version: o.Version,
		started: time.Now(),
		inputs:  make(chan input, 256),
		stopped: make(chan struct{}),
		notices: newNotices(log.New(o.Log, "", 0)),
		folder:  store.Open(o.State),
		chores:  make(chan chore, 4),
	}
	p.shelf = presets.Shelf{Folder: p.folder}
	if err := p.folder.Claim(); errors.Is(err, store.ErrTaken) {
		return nil, fmt.Errorf("state folder %s: %w; stop that one, or give this one its own --state", o.State, err)
	} else if err != nil {
		p.notices.set("folder", fmt.Sprintf("nothing can be saved in %s: %v", o.State, err))
	}
	err := p.boot(o.Setup)
	if err == nil {
		p.listener, err = listen(o.Socket)
	}
	if err != nil {
		p.folder.Release()
		return nil, err
	}
	return p, nil
}

func (p *Pedal) boot(setup Setup) error {
	bank, warnings := p.shelf.Read()
	p.notices.set("presets", warnings...)
	bindings, err := p.bootControls(setup.Controls)
	if err != nil {
		return err
	}
	last, _, damage := store.Load(p.folder, stateFile, parsePlace)
	first := bank[max(bank.Index(presets.Factory()[0].Name), 0)]
	if setup.Preset != "" {
		if first, err = openPreset(bank, setup.Preset); err != nil {
			return err
		}
	} else if i := bank.Index(last.Preset); i >= 0 {
		first = bank[i]
	} else if last.Preset != "" {
		p.notices.once(fmt.Sprintf("the last preset, %q, is gone, so %s is loaded", last.Preset, first.Name))
	}

	p.stage = stage.New(bank, first, bindings)
	calibration, _, warning := store.Load(p.folder, calibrationFile, parseCalibration)
	p.stage.Calibration = calibration
	p.notices.set(calibrationFile, warning)
	if last.Mode != "" {
		p.stage.Settings.Mode = last.Mode
	}
	if err := p.stage.Apply(setup.Set, 0); err != nil {
		return err
	}
	p.stage.OnSave = p.saveUnderfoot
	p.place = p.currentPlace()
	p.remembered = place{Preset: cmp.Or(last.Preset, presets.Factory()[0].Name), Mode: cmp.Or(last.Mode, params.Wah)}
	if damage != "" {
		p.notices.once(damage)
		p.remembered.Mode = "" // so that it is written afresh
	}
	p.placeSince = 1 // a start in another place than the last is stored like any other change
	return nil
}

func (p *Pedal) bootControls(given string) (controls.Map, error) {
	if given != "" {
		return controls.Open(given)
	}
	p.ownControls = true
	bindings, found, warning := store.Load(p.folder, controlsFile, controls.Parse)
	if p.notices.set(controlsFile, warning); found {
		return bindings, nil
	}
	return controls.Open("default")
}

// Close lets go of the socket and the state folder.
func (p *Pedal) Close() {
	_ = p.listener.Close()
	p.folder.Release()
}

func (p *Pedal) now() time.Duration { return time.Since(p.started) }

// Stream returns the audio callback for a stream that is about to start, which
// fades in with the pedal as it stands. Run must have been started.
func (p *Pedal) Stream(rate, channels int, hasVoice bool) func(in, out [][]float32, voice []float32) {
	e := engine.New(rate, channels, hasVoice, &p.taps)
	e.FadeIn()
	p.rate.Store(int32(rate))
	if !p.do(func() { p.attach(e) }) {
		return func(_, out [][]float32, _ []float32) {
			for _, channel := range out {
				clear(channel)
			}
		}
	}
	return e.Process
}
