package gpio

import "math"

const (
	humSwing = 0.05 // of the travel
	// Half a cycle of mains is two of a jack's readings. The quickest foot takes ten.
	humHalfCycle = 4
	humTurns     = 8 // in a row: a spike makes two, and a scratchy track a few
)

// hum counts a reading's turns that come faster than any foot's.
type hum struct {
	furthest float64 // since the last turn
	falling  bool
	since    int // readings since the last turn
	turns    int // in a row, up to humTurns
}

func (h *hum) listen(reading float64) {
	if h.since = min(h.since+1, humHalfCycle+1); h.since > humHalfCycle {
		h.turns = 0
	}
	switch {
	case reading < h.furthest == h.falling:
		h.furthest = reading
	case math.Abs(reading-h.furthest) > humSwing:
		h.furthest, h.falling, h.since = reading, !h.falling, 0
		h.turns = min(h.turns+1, humTurns)
	}
}

func (h *hum) suspected() bool { return h.turns > 2 }
func (h *hum) certain() bool   { return h.turns == humTurns }
