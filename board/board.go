// Package board is one unit's hardware: the profile that says what is wired
// where, and the footswitches, LEDs, relay, pots and MIDI ports themselves.
// The virtual board runs the same code over simulated pins.
package board

import (
	"context"
	"slices"
	"sync"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/spi"

	"treadle/board/internal/header"
	"treadle/midi"
)

// A part that is missing is tried again, ever less often. At boot the pedal
// may well start before a driver has loaded or a device has its group.
const (
	firstRetry = 250 * time.Millisecond
	lastRetry  = 8 * time.Second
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
	Pin(number int) (gpio.PinIO, error)
	SPI(bus, chip int) (spi.PortCloser, error)
	Close()
}

// Board is a unit's running hardware. Its methods are safe from any goroutine.
type Board struct {
	profile *Profile
	player  Player
	wiring  wiring
	ports   *midi.Ports
	virtual *virtual // nil on a real board
	lamps   lampboard
	bypass  *bypass // nil without a relay

	ctx   context.Context
	stop  context.CancelFunc
	parts sync.WaitGroup

	mu       sync.Mutex
	troubles []string // one for each part; "" while it works
	closing  sync.Once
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
	b := &Board{profile: p, player: player, wiring: pins}
	b.ctx, b.stop = context.WithCancel(context.Background())
	if err := p.Check(nil, nil); err != nil {
		b.troubles = []string{"the board profile is not used: " + err.Error()}
		b.profile = new(Profile)
	}
	if b.profile.Virtual {
		b.virtual = newVirtual(b.profile, player)
		b.wiring = b.virtual.header
	}
	b.fitRelay()
	b.fitLEDs()
	b.fitFootswitches()
	b.fitWipers()
	b.ports = midi.Listen(midi.Choice{Ports: midiPorts, UART: b.profile.MIDI.UART, Baud: b.profile.MIDI.Baud}, player.MIDI)
	return b
}

// A job works one part until the board closes or the part fails.
type job func() error

// fit connects a part, and keeps its job running on a goroutine of its own.
// The first try is made at once, so that Warnings is right when Open returns.
func (b *Board) fit(connect func() (job, error)) {
	b.mu.Lock()
	part := len(b.troubles)
	b.troubles = append(b.troubles, "")
	b.mu.Unlock()

	work, err := connect()
	b.report(part, err)
	b.parts.Go(func() {
		for wait := firstRetry; ; wait = min(2*wait, lastRetry) {
			if err == nil {
				b.report(part, work())
			}
			select {
			case <-b.ctx.Done():
				return
			case <-time.After(wait):
			}
			work, err = connect()
			b.report(part, err)
		}
	})
}

func (b *Board) report(part int, err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.troubles[part] = ""
	if err != nil {
		b.troubles[part] = err.Error()
	}
}

// Ports lists the open MIDI ports.
func (b *Board) Ports() []string {
	if b.virtual != nil {
		return append(b.ports.Names(), virtualPort)
	}
	return b.ports.Names()
}

// Warnings has a line, with its mend, for each thing that is not working now.
func (b *Board) Warnings() (warnings []string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, trouble := range b.troubles {
		// A missing GPIO chip troubles every part in the same words.
		if trouble != "" && !slices.Contains(warnings, trouble) {
			warnings = append(warnings, trouble)
		}
	}
	return append(warnings, b.ports.Warnings()...)
}

// Close puts the relay in true bypass, darkens the LEDs and lets go of
// everything. The Player is not called after it returns.
func (b *Board) Close() {
	b.closing.Do(func() {
		b.stop()
		b.ports.Close()
		b.parts.Wait()
		if b.virtual != nil {
			b.virtual.unplug()
		}
		b.wiring.Close()
	})
}
