package board

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"periph.io/x/conn/v3/gpio"
)

func TestTheRelayIsDroppedAfterAKill(t *testing.T) {
	for text, wire := range map[string]func(*bench) func() bool{
		"relay = {set = 12, reset = 16, pulse_ms = 1}\nled = [{pin = 5}]": func(b *bench) func() bool { return b.Latch(12, 16, false) },
		"relay = {pin = 12}": func(b *bench) func() bool { return b.Load(12, false) },
	} {
		pins := new(bench)
		engaged := wire(pins)
		if coil, _ := pins.Pin(12); coil.Out(gpio.High) != nil || !engaged() {
			t.Fatal("the relay did not set")
		}
		p, _ := decode(text) // the LED is a mistake, and the pedal could not start
		if err := p.dropRelay(pins); err != nil || engaged() {
			t.Errorf("%s: in the path %v, %v", text, engaged(), err)
		}
	}
	for name, moves := range map[string]bool{"desktop": false, "virtual": false, "reference": true} {
		if err := profile(t, name).dropRelay(new(bench)); (err != nil) != moves {
			t.Errorf("%s on a bare header: %v", name, err)
		}
	}
}

const potAndJack = "adc = {chip = 'MCP3008'}\npot = [{channel = 1, target = 'output.level_db'}]\nexpression = [{channel = 7}]"

// noPullUp leaves low the bits that the chip does not drive.
func noPullUp(frame []byte) { frame[0], frame[1] = 0, frame[1]&7 }

func TestAMissingADCIsNamedAndMovesNothing(t *testing.T) {
	dice := rand.New(rand.NewPCG(3, 8))
	for _, c := range []struct {
		story, cause string
		wire         func(frame []byte)
	}{
		{"pulled up", "no converter answers", func(frame []byte) { copy(frame, "\xff\xff\xff") }},
		{"with no pull-up", "only zeros", func(frame []byte) { clear(frame) }},
		{"picking up noise", "no converter answers", func(frame []byte) { frame[1], frame[2] = byte(dice.Int()), byte(dice.Int()) }},
	} {
		pins, p := &bench{frames: map[[3]byte]int{}}, profile(t, potAndJack)
		converter := pins.ADC(10)
		pins.miso.Store(&c.wire)
		if err := p.probeADC(pins); err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s: the probe says %v", c.story, err)
		}
		play(t, p, pins, func(r *rig) {
			loose := func(when string) {
				pins.miso.Store(&c.wire)
				r.wait(time.Minute)
				if r.warned(c.cause); len(r.movements()) > 0 {
					t.Errorf("%s, %s: something moved", c.story, when)
				}
			}
			loose("at boot")
			pins.miso.Store(new(noPullUp))
			r.wait(10 * time.Second)
			converter.SetInput(7, 0.8)
			r.wait(time.Second)
			if r.warned(); len(r.movements()) != 2 || p.probeADC(pins) != nil {
				t.Errorf("%s: the mended wire is not read", c.story)
			}
			loose("in a song")
		})
		if pins.ports != 0 {
			t.Errorf("%s: %d ports are left open", c.story, pins.ports)
		}
	}
}

func TestWithNoPullUpTheHeelIsStillTheHeelUntilTheADCFails(t *testing.T) {
	for _, text := range []string{potAndJack, "adc = {chip = 'MCP3008'}\nexpression = [{channel = 7}]"} {
		pins := &bench{frames: map[[3]byte]int{}}
		converter := pins.ADC(10)
		pins.miso.Store(new(noPullUp))
		play(t, profile(t, text), pins, func(r *rig) {
			r.wait(time.Second)
			for at := 0.5; at > -0.2; at -= 0.05 { // past ground, where there is no noise
				converter.SetInput(7, at)
				r.wait(5 * ms)
			}
			r.wait(time.Minute)
			if r.warned(); slices.Min(r.movements()["jack channel 7 position"]) != 0 {
				t.Errorf("%s: the heel was not reached", text)
			}
			pins.noBus.Store(true)
			r.wait(2 * time.Second)
			if moved := r.movements(); len(moved) != 1 || !slices.Equal(moved["jack channel 7 position"], []float64{1}) {
				t.Errorf("%s: with the volume off, the ADC's failure moved %v", text, moved)
			}
		})
	}
}

func TestAPulledPlugThatHums(t *testing.T) {
	for _, c := range []struct {
		jack, target string
		want         float64
	}{
		{"", "position", 1},
		{", reverse = true", "position", 1},
		{", target = 'output.level_db'", "output.level_db", 0.7},
	} {
		for _, mains := range []float64{50, 50.05, 60} {
			p := profile(t, "virtual = true\nadc = {chip = 'MCP3008'}\nexpression = [{name = 'foot', channel = 0"+c.jack+"}]")
			play(t, p, nil, func(r *rig) {
				r.wait(time.Second)
				r.work("expression", "foot", 0.7)
				r.wait(5 * time.Second) // it is now read once in each cycle of 50 Hz
				for i := range 3000 {
					if i == 200 {
						if said := r.movements()["jack foot "+c.target]; math.Abs(said[len(said)-1]-c.want) > 0.01 {
							t.Errorf("%v Hz%s: within 0.2 s it said %.2f", mains, c.jack, said)
						}
					}
					r.work("expression", "foot", 0.3+0.2*math.Sin(2*math.Pi*mains*float64(i)/1000))
					r.wait(ms)
				}
				if moved := r.movements(); len(moved) > 0 {
					t.Errorf("%v Hz%s: the empty jack went on to say %v", mains, c.jack, moved)
				}
			})
		}
	}
}

func TestALatchingFootswitchTapsOnEachClick(t *testing.T) {
	play(t, profile(t, "virtual = true\nfootswitch = [{name = 'tap', pin = 4, press = 'tap', latching = true}]"), nil, func(r *rig) {
		r.OnLongHold(func() { r.note("long hold") })
		r.wait(time.Second)
		for range 5 { // it closes, opens, and ends closed
			r.work("footswitch", "tap", 1, 0)
			r.wait(ms)
			r.told("tap")
			r.wait(499 * ms)
		}
		r.wait(time.Minute)
		r.told()
	})
}

func TestFiveSecondsOnAnyFootswitchAreALongHold(t *testing.T) {
	play(t, profile(t, "virtual"), nil, func(r *rig) {
		r.OnLongHold(func() { r.note("long hold") })
		for name, action := range map[string]string{"toe": "mode", "next": "tuner"} {
			for down, want := range map[time.Duration][]string{4900 * ms: {action}, 5100 * ms: {action, "long hold"}, time.Minute: {action, "long hold"}} {
				r.work("footswitch", name, 1)
				r.wait(down)
				r.work("footswitch", name, 0)
				r.wait(10 * time.Second)
				r.told(want...)
			}
		}
	})
}
