package wireless

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"treadle/board/wireless/internal/bluez"
	"treadle/board/wireless/internal/ledger"
)

// Pair finds the pedal with this address, or with this text in its name, and pairs, trusts and connects it.
func (p *Pedals) Pair(ctx context.Context, name string) (pedal Pedal, err error) {
	err = p.withRadio(ctx, func(radio *bluez.Radio) error {
		device, err := p.find(radio, name)
		if err != nil {
			return err
		}
		if err := radio.Pair(device); err != nil {
			mend := "put it in pairing mode, away from the phone that it knows"
			if device.Known {
				mend = "turn it on, or forget it and pair it afresh"
			}
			return fmt.Errorf("%q did not pair (%w); %s", device.Name, err, mend)
		}
		// Pairing shows its services, and the real address of one that was hiding it.
		if err := radio.Look(); err != nil {
			return err
		}
		if i := slices.IndexFunc(radio.Devices, func(d bluez.Device) bool { return d.Path == device.Path }); i >= 0 {
			device = radio.Devices[i]
		}
		pedal = p.describe(device)
		pedal.Paired = true
		return p.note(pedal)
	})
	return pedal, err
}

func (p *Pedals) find(radio *bluez.Radio, name string) (bluez.Device, error) {
	var found []Pedal
	waits := []time.Duration{p.search / 4, p.search / 4, p.search / 2, p.search}
	if err := radio.Search(waits, func() bool {
		var all []Pedal
		for _, d := range radio.Devices {
			all = append(all, p.describe(d))
		}
		found = named(name, all)
		return found != nil
	}); err != nil {
		return bluez.Device{}, err
	}
	pedal, err := only(name, found, "put it in pairing mode, and see what 'treadle pair' finds")
	if err != nil {
		return bluez.Device{}, err
	}
	return radio.Devices[slices.IndexFunc(radio.Devices, func(d bluez.Device) bool { return d.Address == pedal.Address })], nil
}

// note writes down that a pedal is paired, or no longer is.
func (p *Pedals) note(pedal Pedal) error {
	err := p.ledger.Write(func(page *ledger.Page) {
		page.Pedals = slices.DeleteFunc(page.Pedals, func(kept ledger.Pedal) bool { return kept.Address == pedal.Address })
		if pedal.Paired {
			page.Pedals = append(page.Pedals, ledger.Pedal{Address: pedal.Address, Name: pedal.Name, Kind: pedal.Kind})
		}
	})
	p.announce()
	select {
	case p.added <- struct{}{}:
	default:
	}
	return err
}

func (p *Pedals) announce() {
	var addresses []string
	for _, pedal := range p.ledger.Read().Pedals {
		addresses = append(addresses, pedal.Address)
	}
	p.ports.SetPaired(addresses...)
}

// recall backs up BlueZ, which takes a trusted pedal back by itself unless the adapter came
// up unpowered or the pedal was disconnected by hand. While every pedal has its port, it is idle.
func (p *Pedals) recall(ctx context.Context, every time.Duration) {
	for woken := false; ; {
		var again <-chan time.Time
		if pedals := p.ledger.Read().Pedals; len(pedals) > 0 {
			if !woken || slices.ContainsFunc(pedals, p.away) {
				woken = p.call(ctx, !woken) || woken
			}
			again = time.After(every)
		}
		select {
		case <-ctx.Done():
			return
		case <-p.added:
		case <-again:
		}
	}
}

// away is never true of a page turner, which sleeps between stomps and calls when it wakes.
func (p *Pedals) away(pedal ledger.Pedal) bool {
	return pedal.Kind == bluez.MIDI && !slices.ContainsFunc(p.ports.Names(), func(port string) bool { return strings.Contains(port, pedal.Name) })
}

// call turns the radio on only the first time, so that it stays off for whoever turns it off.
func (p *Pedals) call(ctx context.Context, wake bool) (reached bool) {
	if p.gig.Status().Bluetooth == off {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, longJob)
	defer cancel()
	radio, err := bluez.Open(ctx)
	if err != nil || wake && radio.Power(true) != nil {
		return false
	}
	for _, d := range radio.Devices {
		if d.Known && !d.Connected && d.Kind == bluez.MIDI && listed(p.ledger, d.Address) {
			_ = radio.Connect(d) // it is switched off, and is called again later
		}
	}
	return true
}
