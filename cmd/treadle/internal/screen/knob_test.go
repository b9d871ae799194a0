package screen

import (
	"testing"

	"treadle/firmware"
	"treadle/firmware/remote"
)

func TestEveryNumberCanBeTurnedFromEndToEndAndBack(t *testing.T) {
	for _, p := range firmware.Params() {
		if p.Min == nil {
			continue
		}
		clicks := 0
		for at := *p.Min; at < *p.Max; clicks++ {
			next := step(p, at, 1)
			if next <= at || next < *p.Max && step(p, next, -1) != at && at != *p.Min {
				t.Fatalf("%s: from %v up to %v, and down to %v", p.Name, at, next, step(p, next, -1))
			}
			at = next
		}
		if clicks < 20 || clicks > 130 || step(p, *p.Min, -1) != *p.Min {
			t.Errorf("%s takes %d clicks, and goes down to %v", p.Name, clicks, step(p, *p.Min, -1))
		}
	}
}

func TestAClickLandsOnARoundNumber(t *testing.T) {
	gain := remote.Param{Min: new(-24.0), Max: new(24.0)}
	mix := remote.Param{Min: new(0.0), Max: new(1.0)}
	hertz := remote.Param{Min: new(40.0), Max: new(2000.0), Taper: "log"}
	for _, c := range []struct {
		p    remote.Param
		from float64
		by   int
		want string
	}{{gain, 1, -1, "0"}, {gain, -3.4, 1, "-3"}, {mix, 0.35, 1, "0.36"}, {mix, 0.3, -1, "0.28"}, {hertz, 944, 1, "1000"}} {
		if got := spell(step(c.p, c.from, c.by), ""); got != c.want {
			t.Errorf("from %v by %d: %s, want %s", c.from, c.by, got, c.want)
		}
	}
}
