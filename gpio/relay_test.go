package gpio

import (
	"fmt"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"periph.io/x/conn/v3/gpio"
)

// probe notes what is written to its pins, and when.
type probe struct {
	start time.Time
	seen  []string
}

type probedPin struct {
	gpio.PinOut
	name  string
	probe *probe
}

func (p *probe) pin(name string) gpio.PinOut { return probedPin{gpio.INVALID, name, p} }

func (p probedPin) Out(level gpio.Level) error {
	p.probe.seen = append(p.probe.seen, fmt.Sprintf("%s %v %v", p.name, level, time.Since(p.probe.start)))
	return nil
}

func TestOutputsGoOnThenOff(t *testing.T) {
	led := func(activeLow bool) func(*probe) (func(bool) error, error) {
		return func(p *probe) (func(bool) error, error) {
			l, err := NewLED(p.pin("led"), activeLow)
			return l.Light, err
		}
	}
	relay := func(activeLow bool) func(*probe) (func(bool) error, error) {
		return func(p *probe) (func(bool) error, error) {
			r, err := NewRelay(p.pin("coil"), activeLow)
			return r.Engage, err
		}
	}
	latching := func(p *probe) (func(bool) error, error) {
		r, err := NewLatchingRelay(p.pin("set"), p.pin("reset"), false, 40*ms)
		return r.Engage, err
	}
	for _, c := range []struct {
		story string
		fit   func(*probe) (drive func(bool) error, err error)
		want  []string
	}{
		{"an LED to ground", led(false), []string{"led Low 0s", "led High 0s", "led Low 0s"}},
		{"an LED to 3.3 V", led(true), []string{"led High 0s", "led Low 0s", "led High 0s"}},
		{"a relay", relay(false), []string{"coil Low 0s", "coil High 0s", "coil Low 10ms"}},
		{"a relay module that pulls in on low", relay(true), []string{"coil High 0s", "coil Low 0s", "coil High 10ms"}},
		{"a latching relay", latching, []string{"set Low 0s", "reset Low 0s", "set High 0s", "set Low 40ms", "reset High 40ms", "reset Low 80ms"}},
	} {
		synctest.Test(t, func(t *testing.T) {
			p := &probe{start: time.Now()}
			drive, err := c.fit(p)
			if err != nil || drive(true) != nil || drive(false) != nil || !slices.Equal(p.seen, c.want) {
				t.Errorf("%s: saw %q, %v; want %q", c.story, p.seen, err, c.want)
			}
		})
	}
}
