package board

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

const meaningsInWords = "mode, bypass, effect, clip, fault, alert, looper, looper.record, looper.play or a switch such as delay.enabled"

// A meaning says whether an LED is lit.
type meaning func(l Lamps, now time.Duration) bool

// meanings is what an LED can show, beside the switch parameters.
var meanings = map[word]meaning{
	"mode":   func(l Lamps, _ time.Duration) bool { return l.Wah },
	"bypass": func(l Lamps, _ time.Duration) bool { return l.Bypass },
	"effect": func(l Lamps, _ time.Duration) bool { return l.Audio && !l.Bypass },
	"clip":   func(l Lamps, _ time.Duration) bool { return l.Clip },
	"fault": func(l Lamps, now time.Duration) bool {
		if !l.Audio {
			return blink(now, time.Second)
		}
		return l.Fault
	},
	// Clip and fault on one LED. A fault only winks, so that clipping still shows.
	"alert": func(l Lamps, now time.Duration) bool {
		if !l.Audio {
			return blink(now, time.Second)
		}
		return l.Clip || l.Fault && wink(now)
	},
	// A red and a green LED, as loopers have them: both are lit in an overdub.
	"looper.record": func(l Lamps, _ time.Duration) bool { return l.Looper == "recording" || l.Looper == "overdubbing" },
	"looper.play": func(l Lamps, now time.Duration) bool {
		return l.Looper == "playing" || l.Looper == "overdubbing" || l.Looper == "stopped" && wink(now)
	},
	"looper": func(l Lamps, now time.Duration) bool {
		switch l.Looper {
		case "recording":
			return blink(now, 160*time.Millisecond)
		case "overdubbing":
			return blink(now, 500*time.Millisecond)
		case "stopped":
			return wink(now)
		}
		return l.Looper == "playing"
	},
}

func blink(now, period time.Duration) bool { return now%period < period/2 }
func wink(now time.Duration) bool          { return now%(2*time.Second) < 100*time.Millisecond }

// showsSwitch goes by the dot in every parameter's name.
func (l led) showsSwitch() bool {
	return meanings[l.Shows] == nil && strings.Contains(string(l.Shows), ".")
}

// Switches lists the switch parameters that the LEDs show, in the order of the
// bits of Lamps.Switches. The header has fewer pins than that has bits.
func (p *Profile) Switches() (names []string) {
	for _, l := range p.LEDs {
		if l.showsSwitch() {
			names = append(names, string(l.Shows))
		}
	}
	return names
}

// CheckSwitches vets each of Switches, and returns the first mistake as Check does.
func (p *Profile) CheckSwitches(vet func(name string) error) error {
	in := new(inspection)
	for i, l := range p.LEDs {
		if l.showsSwitch() {
			in.vet(fmt.Sprint("led.", i, ".shows"), l.Shows, vet)
		}
	}
	return in.mistake
}

func (l led) meaning(switches []string) meaning {
	bit := slices.Index(switches, string(l.Shows))
	if bit < 0 {
		return meanings[l.Shows]
	}
	return func(l Lamps, _ time.Duration) bool { return l.Switches>>bit&1 == 1 }
}
