package board

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

// watch shows the lamps for four seconds and says what each LED did.
func (r *rig) watch(l Lamps) string {
	const frames = 200
	var lit [8]int
	var flashes [8]int
	var last string
	for range frames {
		r.Show(l)
		r.wait(20 * ms)
		now := r.look("led")
		for i := range now {
			if now[i] == '#' {
				if lit[i]++; last == "" || last[i] == '.' {
					flashes[i]++
				}
			}
		}
		last = now
	}
	var seen []string
	for i := range last {
		switch {
		case lit[i] == 0:
			seen = append(seen, "off")
		case lit[i] == frames:
			seen = append(seen, "on")
		case lit[i] < frames/8:
			seen = append(seen, "wink")
		default:
			seen = append(seen, fmt.Sprintf("%dHz", flashes[i]/4))
		}
	}
	return strings.Join(seen, " ")
}

func TestWhatTheLEDsShow(t *testing.T) {
	reference, stomp, two, one := profile(t, "virtual"), profile(t, "pi-stomp-v2"), profile(t, "virtual"), profile(t, "virtual")
	stomp.Virtual, two.LEDs, one.LEDs = true, two.LEDs[:2], one.LEDs[:1]
	blocks := profile(t, `virtual = true
		led = [{pin = 1, shows = "delay.enabled"}, {pin = 2, shows = "mode"}, {pin = 3, shows = "Fuzz.Enabled"}, {pin = 4, shows = "delay.enabled"}]`)
	looper := profile(t, `virtual = true
		led = [{pin = 1, shows = "looper"}, {pin = 2, shows = "looper.record"}, {pin = 3, shows = "looper.play"}]`)
	on := func(name string) Lamps { return Lamps{Switches: 1 << slices.Index(blocks.Switches(), name)} }
	note := func(cents float64) Lamps {
		return Lamps{Audio: true, Wah: true, Tuning: true, Note: true, Cents: cents}
	}
	for _, c := range []struct {
		story string
		board *Profile
		lamps Lamps
		want  string
	}{
		{"wah", reference, Lamps{Audio: true, Wah: true}, "on off off off"},
		{"volume, bypassed", reference, Lamps{Audio: true, Bypass: true}, "off on off off"},
		{"clipping, with a fault", reference, Lamps{Audio: true, Clip: true, Fault: true}, "off off on on"},
		{"no sound card", reference, Lamps{}, "off off off 1Hz"},
		{"the tuner leaves the fourth LED alone", reference, Lamps{Audio: true, Tuning: true, Fault: true}, "wink wink wink on"},
		{"three LEDs, playing", stomp, Lamps{Audio: true, Wah: true}, "on on off"},
		{"three LEDs, clipping", stomp, Lamps{Audio: true, Bypass: true, Clip: true}, "off off on"},
		{"three LEDs, a fault", stomp, Lamps{Audio: true, Fault: true}, "on off wink"},
		{"a lost card matters more than the tuner", stomp, Lamps{Tuning: true}, "off off 1Hz"},
		{"the delay", blocks, on("delay.enabled"), "on off off on"},
		{"the fuzz", blocks, on("fuzz.enabled"), "off off on off"},
		{"no loop", looper, Lamps{}, "off off off"},
		{"recording", looper, Lamps{Looper: "recording"}, "6Hz on off"},
		{"playing", looper, Lamps{Looper: "playing"}, "on off on"},
		{"overdubbing", looper, Lamps{Looper: "overdubbing"}, "2Hz on on"},
		{"stopped", looper, Lamps{Looper: "stopped"}, "wink off wink"},
		{"flat", stomp, note(-30), "on off off"},
		{"a little flat", stomp, note(-6), "on on off"},
		{"in tune", stomp, note(1.5), "off on off"},
		{"a little sharp", stomp, note(3), "off on on"},
		{"sharp", stomp, note(11), "off off on"},
		{"two LEDs, flat", two, note(-5), "on off"},
		{"two LEDs, in tune", two, note(0), "on on"},
		{"two LEDs, sharp", two, note(5), "off on"},
		{"one LED, flat", one, note(-5), "2Hz"},
		{"one LED, in tune", one, note(0), "on"},
		{"one LED, sharp", one, note(5), "6Hz"},
	} {
		play(t, c.board, nil, func(r *rig) {
			if got := r.watch(c.lamps); got != c.want {
				t.Errorf("%s: the LEDs are %s, want %s", c.story, got, c.want)
			}
			if r.Close(); strings.Contains(r.look("led"), "#") {
				t.Errorf("%s: after Close the LEDs are %s", c.story, r.look("led"))
			}
		})
	}
}

func TestOneClippedSampleIsSeen(t *testing.T) {
	play(t, profile(t, "virtual"), nil, func(r *rig) {
		var seen string
		for frame := range 10 {
			r.Show(Lamps{Audio: true, Clip: frame == 0})
			r.wait(20 * ms)
			seen += r.look("led")[2:3]
		}
		if seen != "########.." {
			t.Errorf("the clip LED went %s", seen)
		}
	})
}

func (r *rig) relayIs(want string) {
	r.Helper()
	if got := r.look("relay"); got != want {
		r.Errorf("at %v: the relay is %s, want %s", time.Since(r.began), got, want)
	}
}

func TestTheRelayMovesOnlyInSilence(t *testing.T) {
	for name, settle := range map[string]time.Duration{"virtual": 10 * ms, "pi-stomp-v2": 40 * ms} {
		p := profile(t, name)
		p.Virtual = true
		play(t, p, nil, func(r *rig) {
			r.wait(time.Second)
			from := "."
			for _, step := range []struct {
				lamps Lamps
				fade  time.Duration
				to    string
			}{
				{Lamps{Audio: true}, 35 * ms, "#"},
				{Lamps{Audio: true, Bypass: true, Latency: 7 * ms}, 35 * ms, "."},
				{Lamps{Audio: true, Bypass: true, Tuning: true, Latency: 64 * ms}, 79 * ms, "#"},
			} {
				r.Show(step.lamps)
				r.wait(step.fade - ms)
				r.told("mute true")
				r.relayIs(from)
				r.wait(settle)
				r.told()
				r.relayIs(step.to)
				r.wait(ms)
				r.told("mute false")
				from = step.to
			}
			r.Show(Lamps{}) // the card is pulled out
			r.wait(0)
			r.relayIs(".")
			r.told()

			r.Show(Lamps{Audio: true})
			r.wait(time.Second)
			r.relayIs("#")
			r.Close()
			r.relayIs(".")
		})
	}
}

func TestFranticStompsEndUnmutedAndRight(t *testing.T) {
	play(t, profile(t, "virtual"), nil, func(r *rig) {
		for i := range 51 {
			r.Show(Lamps{Audio: true, Bypass: i%2 == 1})
			r.wait(20 * ms)
		}
		r.wait(time.Second)
		r.relayIs("#")
		r.notes.Lock()
		defer r.notes.Unlock()
		if last := r.log[len(r.log)-1]; last != "mute false" {
			t.Errorf("it ended with %q", last)
		}
	})
}

func TestABoardWithNoRelayIsNeverMuted(t *testing.T) {
	play(t, profile(t, "desktop"), new(bench), func(r *rig) {
		r.Show(Lamps{Audio: true})
		r.wait(time.Second)
		r.told()
		r.warned()
	})
}
