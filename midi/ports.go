package midi

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"treadle/midi/internal/keys"
	"treadle/midi/internal/seq"
)

// lookEvery bounds how long a file is deaf after it is plugged in. The sequencer announces its own.
const lookEvery = 200 * time.Millisecond

// Ports keeps the chosen ports open as they come and go. Its methods are safe
// from any goroutine.
type Ports struct {
	stop   context.CancelFunc
	done   sync.WaitGroup
	nudge  chan struct{}
	wished struct {
		sync.Mutex
		wishes
	}
	seen atomic.Pointer[sighting]
}

// machine is where ports are found.
type machine struct {
	cards     *cards
	keyboards func() []keys.Device
	newClient func(name string, role seq.Role) (client, error)
}

// Listen opens the chosen ports that are there, and the others when they
// appear. Ports call hear from goroutines of their own.
func Listen(choice Choice, hear func(Event)) *Ports {
	return listen(choice, machine{systemCards(), func() []keys.Device { return nil }, systemClient}, lookEvery, basicOnly(hear))
}

// ListenAll is Listen with every kind of event, each marked with its Port. It also
// reads the input devices whose names say that they are pedals.
func ListenAll(choice Choice, hear func(Event)) *Ports {
	return listen(choice, machine{systemCards(), keys.System().Devices, systemClient}, lookEvery, hear)
}

func listen(choice Choice, m machine, every time.Duration, hear func(Event)) *Ports {
	ctx, stop := context.WithCancel(context.Background())
	p := &Ports{stop: stop, nudge: make(chan struct{}, 1)}
	l := newLookout(choice, m, p.wake, func(e Event) {
		if ctx.Err() == nil { // closing the ports is not losing them
			hear(e)
		}
	})
	l.look(wishes{}, &p.seen)
	p.done.Go(func() {
		tick := time.NewTicker(every)
		defer tick.Stop()
		for {
			select {
			case <-tick.C:
			case <-p.nudge:
			case <-ctx.Done():
				p.seen.Store(new(sighting))
				l.close()
				return
			}
			p.wished.Lock()
			wishes := p.wished.wishes
			p.wished.Unlock()
			l.look(wishes, &p.seen)
		}
	})
	return p
}

func (p *Ports) wake() {
	select {
	case p.nudge <- struct{}{}:
	default:
	}
}

// Names lists the open inputs.
func (p *Ports) Names() []string { return slices.Clone(p.seen.Load().names) }

// OutNames lists the open outputs.
func (p *Ports) OutNames() []string { return slices.Clone(p.seen.Load().outNames) }

// Warnings has a line for each chosen port that is not open.
func (p *Ports) Warnings() []string { return slices.Clone(p.seen.Load().warnings) }

// SetOut chooses the outputs, each by part of its name, by its path, or as "din"
// for the UART. They open in a moment, and OutReady is heard.
func (p *Ports) SetOut(names ...string) { p.wish(&p.wished.outs, names) }

// SetKeys chooses more input devices to read, by name or path.
func (p *Ports) SetKeys(names ...string) { p.wish(&p.wished.keys, names) }

// SetPaired gives the addresses of Bluetooth devices that are pedals, whatever their names.
func (p *Ports) SetPaired(addresses ...string) { p.wish(&p.wished.paired, addresses) }

func (p *Ports) wish(list *[]string, names []string) {
	p.wished.Lock()
	defer p.wished.Unlock()
	*list = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "" })
	p.wake()
}

// Send queues a message for every open output, and never waits. An event that
// is passed on from an input keeps its Port; the pedal's own have none.
func (p *Ports) Send(e Event) {
	if e.Kind.sendable() {
		for _, out := range p.seen.Load().outputs {
			out.send(e)
		}
	}
}

// Close closes every port. No event is heard after it returns.
func (p *Ports) Close() {
	p.stop()
	p.done.Wait()
}
