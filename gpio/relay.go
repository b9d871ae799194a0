package gpio

import (
	"time"

	"periph.io/x/conn/v3/gpio"
)

// contactTime covers a small signal relay's travel and bounce.
const contactTime = 10 * time.Millisecond

// Relay puts the pedal into the signal path, or joins the guitar straight to the amp.
type Relay struct {
	coil  output
	reset output        // a latching relay's second coil
	pulse time.Duration // 0 for a plain relay
}

// NewRelay returns a plain relay, released. Its coil is powered while the
// pedal is in the path, so losing power means bypass.
func NewRelay(pin gpio.PinOut, activeLow bool) (*Relay, error) {
	r := &Relay{coil: output{pin, activeLow}}
	return r, r.coil.drive(false)
}

// NewLatchingRelay returns a relay that a pulse on set puts in the path and a
// pulse on reset takes out. It may be either way until the first Engage.
func NewLatchingRelay(set, reset gpio.PinOut, activeLow bool, pulse time.Duration) (*Relay, error) {
	r := &Relay{coil: output{set, activeLow}, reset: output{reset, activeLow}, pulse: pulse}
	if err := r.coil.drive(false); err != nil {
		return nil, err
	}
	return r, r.reset.drive(false)
}

// Engage puts the pedal in the path or in true bypass, and returns when the
// contacts are at rest.
func (r *Relay) Engage(in bool) error {
	if r.pulse == 0 {
		err := r.coil.drive(in)
		time.Sleep(contactTime)
		return err
	}
	coil := r.reset
	if in {
		coil = r.coil
	}
	err := coil.drive(true)
	time.Sleep(r.pulse)
	// Whatever happened, a latching coil must not stay powered.
	if offErr := coil.drive(false); err == nil {
		err = offErr
	}
	return err
}
