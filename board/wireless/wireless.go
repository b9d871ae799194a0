// Package wireless works a unit's radios: Bluetooth pedals through BlueZ, a hotspot
// through NetworkManager, and a gig mode that turns off whichever is not needed.
//
// Methods that take a context wait for a daemon, for less than a minute. The rest
// return at once. All are safe from any goroutine. A unit that uses none of this
// never connects to the system bus.
package wireless

import (
	"context"
	"sync"
	"time"

	"treadle/board/wireless/internal/ledger"
)

const (
	quickJob = 10 * time.Second
	longJob  = 55 * time.Second

	// A unit that is stopping has only a few seconds.
	lastJob = 2 * time.Second
)

// Ports is the unit's MIDI ports, as a *midi.Ports is.
type Ports interface {
	Names() []string
	SetPaired(addresses ...string)
}

// Radios is all of it.
type Radios struct {
	Pedals  *Pedals
	Hotspot *Hotspot
	Gig     *Gig

	ledger  *ledger.Ledger
	stop    context.CancelFunc
	running sync.WaitGroup
}

// pace is how long things are waited for, which tests shorten.
type pace struct {
	search time.Duration // for pedals to show themselves
	recall time.Duration // between calls to a pedal that is away
	retry  time.Duration // between tries to give a radio its power back
}

// Open reads wireless.toml in a state folder, and ends any gig mode that the last run left on.
func Open(state string, ports Ports) *Radios {
	return open(state, ports, pace{search: 8 * time.Second, recall: 15 * time.Second, retry: 3 * time.Second})
}

func open(state string, ports Ports, pace pace) *Radios {
	ctx, stop := context.WithCancel(context.Background())
	r := &Radios{ledger: ledger.Open(state), stop: stop}
	r.Gig = &Gig{ledger: r.ledger, ports: ports, stomps: make(chan stomp, 4)}
	r.Pedals = &Pedals{ledger: r.ledger, ports: ports, gig: r.Gig, search: pace.search, added: make(chan struct{}, 1)}
	r.Hotspot = &Hotspot{ledger: r.ledger, gig: r.Gig}
	r.Pedals.announce()
	r.running.Go(func() { r.Gig.serve(ctx, pace.retry) })
	r.running.Go(func() { r.Pedals.recall(ctx, pace.recall) })
	return r
}

// Warnings has a line, with its mend, for each thing that is wrong.
func (r *Radios) Warnings() (warnings []string) {
	for _, w := range []*string{&r.ledger.Warning, r.Gig.refused.Load(), r.Gig.owing.Load()} {
		if w != nil && *w != "" {
			warnings = append(warnings, *w)
		}
	}
	return warnings
}

// Close ends gig mode, since nothing else would.
func (r *Radios) Close() {
	r.stop()
	r.running.Wait()
	ctx, cancel := context.WithTimeout(context.Background(), lastJob)
	defer cancel()
	_ = r.Gig.Off(ctx) // the ledger keeps the debt for the next start
}
