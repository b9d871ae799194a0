package gpio

import (
	"context"
	"errors"
	"time"

	"periph.io/x/conn/v3/gpio"
)

// idleWait is how long a resting switch is waited on at a time. The timeout
// is always positive, since periph's pins disagree on what 0 and -1 mean.
const idleWait = time.Second

// Switch describes a footswitch between a pin and ground.
type Switch struct {
	Hold           bool // it has a hold action, so a press is known only when the foot lifts
	Latching       bool // it stays where it is put, so every change is a press
	NormallyClosed bool // the foot opens it
	LongHold       bool // five seconds under the foot are a gesture too
}

// Footswitch reads a Switch on a pin.
type Footswitch struct {
	pin     gpio.PinIn
	down    gpio.Level
	contact contact
}

// NewFootswitch pulls the pin up and notes where the switch is now: one that
// is already down does nothing until it has been released.
func NewFootswitch(pin gpio.PinIn, kind Switch) (*Footswitch, error) {
	if err := pin.In(gpio.PullUp, gpio.BothEdges); err != nil {
		return nil, err
	}
	// A line's first wait makes what Halt needs, and that is not safe beside Halt.
	pin.WaitForEdge(time.Microsecond)
	f := &Footswitch{pin: pin, down: gpio.Level(kind.NormallyClosed)}
	f.contact = newContact(kind, pin.Read() == f.down)
	return f, nil
}

// Watch calls act for every gesture until ctx ends or the pin fails.
func (f *Footswitch) Watch(ctx context.Context, act func(Gesture)) error {
	left, halted := make(chan struct{}), make(chan struct{})
	spare := context.AfterFunc(ctx, func() {
		defer close(halted)
		f.interrupt(left)
	})
	defer func() {
		close(left)
		if !spare() {
			<-halted // the caller may close the pin next
		}
	}()

	start := time.Now()
	for ctx.Err() == nil {
		began := time.Since(start)
		wait := max(f.contact.patience(began), time.Millisecond)
		edge := f.pin.WaitForEdge(wait)
		now := time.Since(start)
		if ctx.Err() != nil {
			break
		}
		// A failed line returns at once and reads low, which would be a stomp.
		if !edge && now-began < wait/2 {
			return errors.New("the pin has stopped answering")
		}
		if gesture := f.contact.sample(now, f.pin.Read() == f.down); gesture != none {
			act(gesture)
		}
	}
	return nil
}

// interrupt ends Watch's wait. A Halt that comes just before a wait is lost, so it is repeated.
func (f *Footswitch) interrupt(left <-chan struct{}) {
	for {
		_ = f.pin.Halt() // the wait ends by itself at worst
		select {
		case <-left:
			return
		case <-time.After(10 * time.Millisecond):
		}
	}
}
