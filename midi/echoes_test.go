package midi

import (
	"testing"
	"time"
)

func TestEchoesAreToldFromThePlayer(t *testing.T) {
	type step struct {
		at     time.Duration
		port   uint8 // where it is heard, or whose it was if it is sent
		does   string
		sample Event
	}
	down, up, tick := cc(81, 127), cc(81, 0), Event{Kind: Clock}
	for story, steps := range map[string][]step{
		"a controller repeats its light's message": {{0, 0, "sent", down}, {30 * ms, 1, "echo", down}, {31 * ms, 1, "heard", down}},
		"a second stomp has the feedback's bytes":  {{0, 0, "sent", down}, {120 * ms, 1, "heard", down}},
		"a quick one, after a release":             {{0, 0, "sent", down}, {20 * ms, 1, "heard", up}, {40 * ms, 1, "heard", down}},
		"a preset's program comes round":           {{0, 0, "sent", program(3)}, {0, 0, "sent", program(4)}, {2 * ms, 2, "echo", program(3)}, {3 * ms, 2, "echo", program(4)}},
		"thru comes back at another port":          {{0, 1, "sent", down}, {10 * ms, 1, "heard", up}, {40 * ms, 2, "echo", down}},
		"a cable from DIN out to DIN in":           {{0, 1, "sent", down}, {2 * ms, 1, "echo", down}},
		"a clock is passed on, and ticks again":    {{0, 1, "sent", tick}, {2 * ms, 1, "echo", tick}, {8 * ms, 1, "heard", tick}},
		"an endless knob under thru":               {{0, 1, "sent", cc(20, 1)}, {15 * ms, 1, "heard", cc(20, 1)}, {15 * ms, 1, "sent", cc(20, 1)}, {30 * ms, 1, "heard", cc(20, 1)}},
	} {
		g, start := new(echoes), time.Now()
		for i, s := range steps {
			if s.sample.Port = s.port; s.does == "sent" {
				g.expect(s.sample, start.Add(s.at))
			} else if g.caught(s.sample, start.Add(s.at)) != (s.does == "echo") {
				t.Errorf("%s: step %d should be %s", story, i, s.does)
			}
		}
	}
}

func TestASlowLoopThroughOnePortDies(t *testing.T) {
	g, now := new(echoes), time.Now()
	flying := []Event{cc(11, 10), cc(11, 11), program(2)}
	for lap := 0; len(flying) > 0; lap++ {
		if lap > mostLaps {
			t.Fatal("still going round:", flying)
		}
		var again []Event
		for _, e := range flying {
			if e.Port = 1; !g.caught(e, now) {
				g.expect(e, now)
				again = append(again, e)
			}
		}
		flying, now = again, now.Add(30*ms)
	}
}
