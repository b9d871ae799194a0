package wireless

import (
	"cmp"
	"context"
	"time"

	"treadle/board/wireless/internal/bluez"
	"treadle/board/wireless/internal/ledger"
	"treadle/board/wireless/internal/network"
)

const slowestRetry = time.Minute

// stomp is what a switch, or a failure, asks of gig mode.
type stomp int

const (
	toggle stomp = iota
	end
	settle // only pay what is owed
)

// Toggle is a switch's action.
func (g *Gig) Toggle() { g.ask(toggle) }

// End is Off for a footswitch that has been held.
func (g *Gig) End() { g.ask(end) }

func (g *Gig) ask(s stomp) {
	select {
	case g.stomps <- s:
	default: // a daemon is stuck, and more stomps would not move it
	}
}

// serve does what the switches ask. It begins by paying what the last run owed,
// and keeps at that: at boot the pedal is up long before NetworkManager.
func (g *Gig) serve(ctx context.Context, retry time.Duration) {
	for next, wait := settle, retry; ; {
		if next == toggle && !g.Status().On {
			if err := g.On(ctx); err != nil {
				g.refused.Store(new("gig mode did not start: " + err.Error()))
			}
		} else if next != settle {
			g.leave()
		}
		var again <-chan time.Time
		if err := g.repay(ctx); err != nil {
			g.owing.Store(new("a radio is still off after gig mode: " + err.Error()))
			again, wait = time.After(wait), min(wait*3/2, slowestRetry)
		} else {
			g.owing.Store(nil)
		}
		select {
		case <-ctx.Done():
			return
		case <-again:
			next = settle
		case next = <-g.stomps:
			wait = retry
		}
	}
}

// repay gives each radio a deadline of its own, so that one stuck daemon cannot keep the other's off.
func (g *Gig) repay(ctx context.Context) error {
	g.turn.Lock()
	defer g.turn.Unlock()
	if g.Status().On {
		return nil
	}
	before := g.ledger.Read().Silenced
	owed := before
	var noWiFi, noBluetooth error
	if owed.WiFi {
		noWiFi = powerOn(ctx, network.Open)
		owed.WiFi = noWiFi != nil
	}
	if owed.Bluetooth {
		noBluetooth = powerOn(ctx, bluez.Open)
		owed.Bluetooth = noBluetooth != nil
	}
	if owed == before {
		return cmp.Or(noWiFi, noBluetooth)
	}
	return cmp.Or(noWiFi, noBluetooth, g.ledger.Write(func(p *ledger.Page) { p.Silenced = owed }))
}

func powerOn[R interface{ Power(bool) error }](ctx context.Context, open func(context.Context) (R, error)) error {
	ctx, cancel := context.WithTimeout(ctx, quickJob)
	defer cancel()
	radio, err := open(ctx)
	if err != nil {
		return err
	}
	return radio.Power(true)
}
