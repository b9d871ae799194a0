package wireless

import (
	"cmp"
	"context"
	"errors"
	"regexp"
	"slices"
	"sync"
	"sync/atomic"

	"treadle/board/wireless/internal/bluez"
	"treadle/board/wireless/internal/bus"
	"treadle/board/wireless/internal/ledger"
	"treadle/board/wireless/internal/network"
)

const off = "off"

var errGig = errors.New("gig mode has that radio off; end it with 'treadle gig off', or hold a footswitch for 5 seconds")

// Gig turns off the radios that no pedal needs. It never outlasts the process, so
// turning the unit off and on always lets a player back in.
type Gig struct {
	ledger *ledger.Ledger
	ports  Ports
	stomps chan stomp

	turn           sync.Mutex
	status         atomic.Pointer[GigStatus]
	refused, owing atomic.Pointer[string] // warnings about what a switch asked for
}

// GigStatus says what gig mode did with each radio: "off", or why it is not.
type GigStatus struct {
	On        bool   `json:"on"`
	WiFi      string `json:"wifi,omitempty"`
	Bluetooth string `json:"bluetooth,omitempty"`
}

// Status is the state now.
func (g *Gig) Status() GigStatus { return *cmp.Or(g.status.Load(), &GigStatus{}) }

// On starts gig mode. If it fails, the radios are as they were.
func (g *Gig) On(ctx context.Context) error {
	g.turn.Lock()
	defer g.turn.Unlock()
	if g.Status().On {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, quickJob)
	defer cancel()
	wifi, noWiFi := network.Open(ctx)
	bluetooth, noBluetooth := bluez.Open(ctx)
	for _, err := range []error{noWiFi, noBluetooth} {
		if err != nil && (!errors.Is(err, bus.ErrAbsent) || noWiFi != nil && noBluetooth != nil) {
			return err
		}
	}
	status, silence := GigStatus{On: true, WiFi: off, Bluetooth: off}, ledger.Radios{}
	if noWiFi != nil {
		status.WiFi = "left alone: " + noWiFi.Error()
	} else if port := networkPort(g.ports.Names()); port != "" {
		status.WiFi = "on for " + port
	} else {
		silence.WiFi = wifi.Powered
	}
	if noBluetooth != nil {
		status.Bluetooth = "left alone: " + noBluetooth.Error()
	} else if pedal := g.bluetoothPedal(bluetooth.Devices); pedal != "" {
		status.Bluetooth = "on for " + pedal
	} else {
		silence.Bluetooth = bluetooth.Powered
	}

	// The debt is written first: NetworkManager would keep Wi-Fi off through a power cut.
	err := g.ledger.Write(func(p *ledger.Page) {
		p.Silenced = ledger.Radios{WiFi: p.Silenced.WiFi || silence.WiFi, Bluetooth: p.Silenced.Bluetooth || silence.Bluetooth}
	})
	if err == nil && silence.Bluetooth {
		err = bluetooth.Power(false)
	}
	if err == nil && silence.WiFi {
		err = wifi.Power(false)
	}
	if err != nil {
		g.ask(settle)
		return err
	}
	g.status.Store(&status)
	g.refused.Store(nil)
	return nil
}

// networkPort finds a port of the programs that carry MIDI over a network.
func networkPort(names []string) string {
	if i := slices.IndexFunc(names, regexp.MustCompile(`(?i)rtp.?midi|midinet|aseqnet|net client|network`).MatchString); i >= 0 {
		return names[i]
	}
	return ""
}

// bluetoothPedal counts one that is asleep as well, since it wakes at a stomp.
func (g *Gig) bluetoothPedal(devices []bluez.Device) string {
	for _, d := range devices {
		if (d.Known || d.Connected) && (d.Kind != "" || listed(g.ledger, d.Address)) {
			return d.Name
		}
	}
	return ""
}

// Off turns back on the radios that On turned off. What fails is tried again until it works.
func (g *Gig) Off(ctx context.Context) error {
	g.leave()
	defer g.ask(settle)
	return g.repay(ctx)
}

func (g *Gig) leave() {
	g.turn.Lock()
	defer g.turn.Unlock()
	g.status.Store(nil)
	g.refused.Store(nil)
}
