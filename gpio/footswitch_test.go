package gpio

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"periph.io/x/conn/v3/gpio"
	"periph.io/x/conn/v3/gpio/gpiotest"
)

const ms = time.Millisecond

// wiredPin starts at a level of its own, whatever the pull.
type wiredPin struct {
	*gpiotest.Pin
	atBoot gpio.Level
}

func (p wiredPin) In(pull gpio.Pull, edge gpio.Edge) error {
	if err := p.Pin.In(pull, edge); err != nil {
		return err
	}
	return p.Out(p.atBoot)
}

// stomp flips a pin at each of the times, in milliseconds on a simulated clock.
func stomp(t *testing.T, kind Switch, atBoot gpio.Level, edges []int) (gestures []string) {
	synctest.Test(t, func(t *testing.T) {
		pin := wiredPin{&gpiotest.Pin{EdgesChan: make(chan gpio.Level)}, atBoot}
		footswitch, err := NewFootswitch(pin, kind)
		if err != nil || pin.P != gpio.PullUp {
			t.Fatalf("pull %v, error %v", pin.P, err)
		}
		start := time.Now().Add(time.Second)
		go func() {
			level := atBoot
			for _, at := range edges {
				time.Sleep(time.Until(start.Add(time.Duration(at) * ms)))
				level = !level
				pin.EdgesChan <- level
			}
		}()
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		err = footswitch.Watch(ctx, func(g Gesture) {
			gestures = append(gestures, fmt.Sprint(map[Gesture]string{Press: "press ", Hold: "hold "}[g], time.Since(start).Milliseconds()))
		})
		if err != nil {
			t.Error(err)
		}
	})
	return gestures
}

func TestFootswitch(t *testing.T) {
	const open, closed = gpio.High, gpio.Low
	for _, c := range []struct {
		story  string
		kind   Switch
		atBoot gpio.Level
		edges  []int
		want   []string
	}{
		{"a bouncy stomp acts once, on the first edge", Switch{}, open, []int{0, 1, 3, 5, 8, 200, 201, 203, 206, 209}, []string{"press 0"}},
		{"two presses 120 ms apart", Switch{}, open, []int{0, 1, 3, 60, 62, 64, 120, 121, 123, 180}, []string{"press 0", "press 120"}},
		{"a worn switch crackles under the foot", Switch{}, open, []int{0, 100, 105, 300, 315, 500}, []string{"press 0"}},
		{"a long press with no hold action", Switch{}, open, []int{0, 3000}, []string{"press 0"}},
		{"held at boot", Switch{}, closed, []int{500, 501, 503}, nil},
		{"held at boot, then pressed", Switch{}, closed, []int{500, 501, 503, 900, 1000}, []string{"press 900"}},
		{"held at boot, with a hold action", Switch{Hold: true}, closed, []int{5000}, nil},
		{"a press is known when the foot lifts", Switch{Hold: true}, open, []int{0, 1, 3, 200, 201, 203}, []string{"press 223"}},
		{"a hold acts under the foot, and no press follows", Switch{Hold: true}, open, []int{0, 1, 3, 2000, 2001, 2003}, []string{"hold 700"}},
		{"a crackle does not spoil a hold", Switch{Hold: true}, open, []int{0, 400, 405, 2000}, []string{"hold 700"}},
		{"a hold, then a press", Switch{Hold: true}, open, []int{0, 1000, 1100, 1200}, []string{"hold 700", "press 1220"}},
		{"a latching switch acts both ways", Switch{Latching: true}, open, []int{0, 1, 3, 500, 502, 504}, []string{"press 0", "press 500"}},
		{"a latching switch left closed", Switch{Latching: true}, closed, []int{500}, []string{"press 500"}},
		{"a normally closed switch", Switch{NormallyClosed: true}, closed, []int{0, 1, 3, 200}, []string{"press 0"}},
	} {
		if got := stomp(t, c.kind, c.atBoot, c.edges); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.story, got, c.want)
		}
	}
}

func TestAnyBounceGivesOnePressAStomp(t *testing.T) {
	for seed := range uint64(30) {
		dice := rand.New(rand.NewPCG(seed, 0))
		var edges []int
		var want []string
		for move, at := 0, 0; move < 40; move++ {
			if at += 25 + dice.IntN(400); move%2 == 0 {
				want = append(want, fmt.Sprint("press ", at))
			}
			edges = append(edges, at)
			for range 2 * dice.IntN(8) {
				at += 1 + dice.IntN(15)
				edges = append(edges, at)
			}
		}
		if got := stomp(t, Switch{}, gpio.High, edges); !slices.Equal(got, want) {
			t.Errorf("seed %d: got %q, want %q", seed, got, want)
		}
	}
}

func TestABusyMachineReadsBounceLateButActsOnce(t *testing.T) {
	c := newContact(Switch{}, false)
	var got []Gesture
	for i, down := range []bool{true, false, true, false, true, true} {
		got = append(got, c.sample(time.Duration(i)*100*ms, down))
	}
	if want := []Gesture{Press, none, none, none, none, none}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// deadPin is one of periph's lines after its chip has gone.
type deadPin struct{ *gpiotest.Pin }

func (p deadPin) WaitForEdge(timeout time.Duration) bool {
	if timeout > ms {
		_ = p.Out(gpio.Low)
	}
	return false
}

func TestADeadPinIsAnErrorAndNotAStomp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		footswitch, err := NewFootswitch(deadPin{&gpiotest.Pin{EdgesChan: make(chan gpio.Level)}}, Switch{})
		if err != nil {
			t.Fatal(err)
		}
		if err := footswitch.Watch(t.Context(), func(Gesture) { t.Error("it acted") }); err == nil {
			t.Error("no error")
		}
	})
}
