package wireless

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"treadle/board/wireless/internal/bluez"
	"treadle/board/wireless/internal/ledger"
)

// Pedals is the unit's Bluetooth pedals. Once connected, they are MIDI ports or input devices like any other.
type Pedals struct {
	ledger *ledger.Ledger
	ports  Ports
	gig    *Gig
	search time.Duration
	added  chan struct{}
	turn   sync.Mutex
}

// Pedal is a Bluetooth device that is one, or could be.
type Pedal struct {
	Address   string `json:"address"`
	Name      string `json:"name"`
	Kind      string `json:"kind"` // midi, keys, or "" for one that has not said
	Paired    bool   `json:"paired"`
	Connected bool   `json:"connected"`
}

func listed(l *ledger.Ledger, address string) bool {
	return slices.ContainsFunc(l.Read().Pedals, func(p ledger.Pedal) bool { return p.Address == address })
}

// describe counts a keyboard as paired only if that was done here: a laptop has its own.
func (p *Pedals) describe(d bluez.Device) Pedal {
	paired := d.Known && (d.Kind == bluez.MIDI || listed(p.ledger, d.Address))
	return Pedal{Address: d.Address, Name: d.Name, Kind: d.Kind, Paired: paired, Connected: d.Connected}
}

// among lists the paired pedals, those near by, and any that BlueZ has lost.
func (p *Pedals) among(devices []bluez.Device, near bool) []Pedal {
	pedals := []Pedal{}
	for _, d := range devices {
		if pedal := p.describe(d); pedal.Paired || near && d.Near && d.Kind != "" {
			pedals = append(pedals, pedal)
		}
	}
	for _, kept := range p.ledger.Read().Pedals {
		if !slices.ContainsFunc(pedals, func(pedal Pedal) bool { return pedal.Address == kept.Address }) {
			pedals = append(pedals, Pedal{Address: kept.Address, Name: kept.Name, Kind: kept.Kind})
		}
	}
	return pedals
}

// List gives the paired pedals.
func (p *Pedals) List(ctx context.Context) ([]Pedal, error) {
	ctx, cancel := context.WithTimeout(ctx, quickJob)
	defer cancel()
	radio, err := bluez.Open(ctx)
	if err != nil {
		return nil, err
	}
	return p.among(radio.Devices, false), nil
}

// withRadio does one job at a time, with a radio that it may turn on.
func (p *Pedals) withRadio(ctx context.Context, job func(*bluez.Radio) error) error {
	ctx, cancel := context.WithTimeout(ctx, longJob)
	defer cancel()
	p.turn.Lock()
	defer p.turn.Unlock()
	if p.gig.Status().Bluetooth == off {
		return errGig
	}
	radio, err := bluez.Open(ctx)
	if err != nil {
		return err
	}
	return job(radio)
}

// Scan listens for some seconds, and gives the pedals in reach as well as the paired ones.
func (p *Pedals) Scan(ctx context.Context) (pedals []Pedal, err error) {
	err = p.withRadio(ctx, func(radio *bluez.Radio) error {
		err := radio.Search([]time.Duration{p.search}, func() bool { return false })
		pedals = p.among(radio.Devices, true)
		return err
	})
	return pedals, err
}

// Forget unpairs the pedal with this address, or with this text in its name.
func (p *Pedals) Forget(ctx context.Context, name string) (pedal Pedal, err error) {
	err = p.withRadio(ctx, func(radio *bluez.Radio) error {
		if pedal, err = only(name, named(name, p.among(radio.Devices, false)), "see 'treadle pair --list'"); err != nil {
			return err
		}
		for _, d := range radio.Devices {
			if d.Address == pedal.Address {
				if err := radio.Remove(d); err != nil {
					return err
				}
			}
		}
		pedal.Paired, pedal.Connected = false, false
		return p.note(pedal)
	})
	return pedal, err
}

// named prefers an address or a whole name to a part of one.
func named(name string, pedals []Pedal) []Pedal {
	var whole, part []Pedal
	for _, p := range pedals {
		if strings.EqualFold(p.Address, name) || strings.EqualFold(p.Name, name) {
			whole = append(whole, p)
		} else if (p.Kind != "" || p.Paired) && strings.Contains(strings.ToLower(p.Name), strings.ToLower(name)) {
			part = append(part, p)
		}
	}
	if whole != nil {
		return whole
	}
	return part
}

func only(name string, found []Pedal, mend string) (Pedal, error) {
	switch len(found) {
	case 0:
		return Pedal{}, fmt.Errorf("no Bluetooth pedal is named %q; %s", name, mend)
	case 1:
		return found[0], nil
	}
	var each []string
	for _, p := range found {
		each = append(each, fmt.Sprintf("%s for %q", p.Address, p.Name))
	}
	return Pedal{}, fmt.Errorf("several pedals are named %q; say %s", name, strings.Join(each, " or "))
}
