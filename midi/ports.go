package midi

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"time"
)

// lookEvery bounds how long a controller is deaf after it is plugged in.
const lookEvery = 200 * time.Millisecond

// Choice says which ports to listen to.
type Choice struct {
	// Ports are parts of device names, or paths of raw MIDI devices, serial
	// ports and named pipes. None means every device, and the UART.
	Ports []string
	UART  string // the serial port with a DIN socket, if there is one
	Baud  int    // the UART's speed, where it is not MIDI's 31250
}

// Ports keeps the chosen ports open as they come and go. Its methods are safe
// from any goroutine.
type Ports struct {
	choice Choice
	hear   func(Event)
	stop   context.CancelFunc
	done   sync.WaitGroup

	// These belong to the goroutine that looks for ports.
	cards *cards
	open  []*port

	mu       sync.Mutex
	names    []string
	warnings []string
}

// Listen opens the chosen ports that are there, and the others when they
// appear. Each port calls hear from a goroutine of its own.
func Listen(choice Choice, hear func(Event)) *Ports { return ListenAll(choice, basicOnly(hear)) }

// ListenAll is Listen with every kind of event, each marked with its Port.
func ListenAll(choice Choice, hear func(Event)) *Ports {
	return listen(choice, systemCards(), lookEvery, hear)
}

func listen(choice Choice, cards *cards, every time.Duration, hear func(Event)) *Ports {
	ctx, stop := context.WithCancel(context.Background())
	p := &Ports{choice: choice, hear: hear, stop: stop, cards: cards}
	p.look()
	p.done.Go(func() {
		tick := time.NewTicker(every)
		defer tick.Stop()
		for {
			select {
			case <-tick.C:
				p.look()
			case <-ctx.Done():
				for _, port := range p.open {
					port.close()
				}
				p.publish(nil, nil)
				return
			}
		}
	})
	return p
}

// Names lists the open ports.
func (p *Ports) Names() []string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.Clone(p.names)
}

// Warnings has a line for each chosen port that is not open.
func (p *Ports) Warnings() []string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.Clone(p.warnings)
}

// Close closes every port. No event is heard after it returns.
func (p *Ports) Close() {
	p.stop()
	p.done.Wait()
}

// look closes the ports that have gone and opens those that have come.
func (p *Ports) look() {
	p.open = slices.DeleteFunc(p.open, func(port *port) bool {
		gone := port.gone()
		if gone {
			port.close()
		}
		return gone
	})
	devices, warnings := p.chosen()
	for _, device := range devices {
		if err := p.connect(device); err != nil {
			warnings = append(warnings, fmt.Sprintf("MIDI port %s %v", device, err))
		}
	}
	var names []string
	for _, port := range p.open {
		names = append(names, port.name)
	}
	p.publish(names, slices.Compact(warnings))
}

func (p *Ports) publish(names, warnings []string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.names, p.warnings = names, warnings
}

// chosen lists the devices that should be open, and the names that match none.
func (p *Ports) chosen() (devices []Device, warnings []string) {
	if len(p.choice.Ports) == 0 {
		devices = slices.Clip(p.cards.devices())
		if p.choice.UART != "" {
			devices = append(devices, Device{Path: p.choice.UART})
		}
		return devices, nil
	}
	for _, name := range p.choice.Ports {
		if found := p.cards.named(name); found != nil {
			devices = append(devices, found...)
		} else if isPath(name) {
			devices = append(devices, Device{Path: name})
		} else {
			warnings = append(warnings, fmt.Sprintf("no MIDI port is named %q; plug it in, or take a name from 'treadle devices'", name))
		}
	}
	return devices, warnings
}

func isPath(name string) bool {
	if strings.ContainsAny(name, `/\`) {
		return true
	}
	info, err := os.Stat(name)
	return err == nil && !info.IsDir()
}

// connect opens a device, unless it is already open under this or another path.
func (p *Ports) connect(device Device) error {
	if slices.ContainsFunc(p.open, func(port *port) bool { return port.path == device.Path }) {
		return nil
	}
	info, err := os.Stat(device.Path)
	if err != nil {
		return explain(err)
	}
	if slices.ContainsFunc(p.open, func(port *port) bool { return os.SameFile(port.info, info) }) {
		return nil
	}
	baud := wireBaud
	if uart, err := os.Stat(p.choice.UART); err == nil && os.SameFile(uart, info) {
		baud = cmp.Or(p.choice.Baud, wireBaud)
	}
	port, err := openPort(device, info, baud, p.hear)
	if err != nil {
		return err
	}
	p.open = append(p.open, port)
	return nil
}
