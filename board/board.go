// Package board is one unit's hardware: the profile that says what is wired
// where, and the footswitches, LEDs, relay, pots and MIDI ports themselves.
// The virtual board runs the same code over simulated pins.
package board

import (
	"slices"
	"sync"
	"sync/atomic"

	"treadle/board/internal/header"
	"treadle/board/internal/parts"
	"treadle/board/internal/wipers"
	"treadle/midi"
)

// Player is the firmware, as the hardware sees it. Every method must be safe
// from any goroutine and return quickly.
type Player interface {
	MIDI(midi.Event)
	// Stomp is a footswitch's press or hold action.
	Stomp(action string)
	// Turn is a pot's place from 0 to 1, beginning with where it lies at boot.
	Turn(pot, target string, value float64)
	// Rock is an expression jack's uncalibrated place from 0 to 1, once a foot has moved it.
	Rock(jack, target string, value float64)
	// Mute fades the output out or in within 15 ms, around a relay change.
	Mute(on bool)
}

// wiring is what parts are wired to: the Pi's header or a simulated one.
type wiring interface {
	parts.Pins
	wipers.Bus
	Close()
}

// Board is a unit's running hardware. Its methods are safe from any goroutine.
type Board struct {
	wiring  wiring
	rack    *parts.Rack
	lamps   *lampboard
	relay   *parts.Relay // nil without one
	ports   *midi.Ports
	virtual *virtual // nil on a real board
	refused []string // why the profile is not used

	onLongHold atomic.Pointer[func()]
	closing    sync.Once
}

// Open starts everything in the profile, and listens to the MIDI ports with
// these names or paths, or to every port if there are none. It never fails:
// what is missing is named by Warnings and used when it appears.
//
// Call it before starting the sound card. On Raspberry Pi OS, periph closes
// a descriptor twice as it starts, which could hit another thread's file.
func Open(p *Profile, midiPorts []string, player Player) *Board {
	return open(p, midiPorts, player, new(header.Header))
}

func open(p *Profile, midiPorts []string, player Player, pins wiring) *Board {
	b := &Board{wiring: pins, rack: parts.NewRack()}
	if err := p.Check(nil, nil); err != nil {
		b.refused, p = []string{"the board profile is not used: " + err.Error()}, new(Profile)
	}
	if p.Virtual {
		b.virtual = newVirtual(p, player)
		b.wiring = b.virtual.header
	}
	if p.Relay != nil {
		b.relay = parts.FitRelay(b.rack, b.wiring, p.Relay.coils(), player.Mute)
	}
	b.lamps = fitLamps(b.rack, b.wiring, p.LEDs, p.Switches())
	for _, f := range p.Footswitches {
		f.fit(b.rack, b.wiring, player.Stomp, b.longHold)
	}
	if p.readsADC() {
		wipers.Fit(b.rack, b.wiring, p.ADC.chip(), p.wipers(player.Rock, player.Turn))
	}
	b.ports = midi.ListenAll(midi.Choice{Ports: midiPorts, UART: p.MIDI.UART, Baud: p.MIDI.Baud}, player.MIDI)
	return b
}

// Show sets the LEDs and the relay. It never waits for a pin. Call it about 50
// times a second, since the calls also time the blinking.
//
// The relay is in true bypass while there is no audio, and in bypass unless
// the tuner needs the guitar.
func (b *Board) Show(l Lamps) {
	if b.relay != nil {
		b.relay.Follow(!l.Bypass || l.Tuning, l.Audio, l.Latency)
	}
	b.lamps.show(l)
}

// OnLongHold has f called whenever a momentary footswitch has been down for
// five seconds, whatever else it does. f must return quickly.
func (b *Board) OnLongHold(f func()) { b.onLongHold.Store(&f) }

func (b *Board) longHold() {
	if f := b.onLongHold.Load(); f != nil {
		(*f)()
	}
}

// MIDI is the board's ports, for output and for key pedals.
func (b *Board) MIDI() *midi.Ports { return b.ports }

// Ports lists the open MIDI ports.
func (b *Board) Ports() []string {
	if b.virtual != nil {
		return append(b.ports.Names(), virtualPort)
	}
	return b.ports.Names()
}

// Warnings has a line, with its mend, for each thing that is not working now.
func (b *Board) Warnings() []string {
	return slices.Concat(b.refused, b.rack.Warnings(), b.ports.Warnings())
}

// Close puts the relay in true bypass, darkens the LEDs and lets go of
// everything. The Player is not called after it returns.
func (b *Board) Close() {
	b.closing.Do(func() {
		b.rack.Close()
		b.ports.Close()
		if b.virtual != nil {
			b.virtual.unplug()
		}
		b.wiring.Close()
	})
}
