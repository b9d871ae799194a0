package gpio

import (
	"math"
	"time"
)

// JackInterval is the time between a Jack's readings that its filter is tuned for.
const JackInterval = 5 * time.Millisecond

const (
	steadyBand  = 0.015 // of the travel
	steadyCount = 20    // readings within steadyBand that show a wiper and not hum
	rockedBy    = 0.05  // of the travel
	rockedCount = 6     // readings in a row to one side: longer than a cycle of mains hum
	driftRate   = 0.005 // a reading: the resting place follows a drift in about a second
)

// Jack filters an expression pedal as Pot does, but says nothing until a foot
// has moved it. A pedal left at the heel, or an empty socket that floats,
// would otherwise turn the volume off at boot. When the plug is pulled and the
// socket hums, it goes to the toe and waits for a foot again. The zero value is
// ready to use.
type Jack struct {
	pot    Pot
	rest   float64 // where it lies before it is first rocked
	steady int     // readings in a row near rest, up to steadyCount
	away   int     // readings in a row far from rest; negative below it
	rocked bool
	hum    hum
	held   bool // a change waits for a suspicion of hum to pass
	empty  bool
}

// Empty reports whether the socket has hummed since a foot last moved it.
func (j *Jack) Empty() bool { return j.empty }

// Filter takes the next reading, from 0 to 1.
func (j *Jack) Filter(reading float64) (value float64, changed bool) {
	value, changed = j.pot.Filter(reading)
	j.hum.listen(reading)
	switch {
	case j.hum.certain():
		changed = j.rocked
		j.steady, j.away, j.rocked, j.held, j.empty = 0, 0, false, false, true
		return 1, changed
	case !j.rocked:
		return j.await(value)
	case j.hum.suspected():
		j.held = j.held || changed
		return value, false
	}
	changed, j.held = changed || j.held, false
	return value, changed
}

// await watches for a foot.
func (j *Jack) await(value float64) (float64, bool) {
	offset := value - j.rest
	if j.steady < steadyCount {
		if j.steady++; math.Abs(offset) > steadyBand {
			j.rest, j.steady = value, 0
		}
		return 0, false
	}
	j.rest += driftRate * offset
	switch {
	case offset > rockedBy:
		j.away = max(j.away, 0) + 1
	case offset < -rockedBy:
		j.away = min(j.away, 0) - 1
	default:
		j.away = 0
	}
	if j.away > -rockedCount && j.away < rockedCount {
		return 0, false
	}
	j.rocked, j.empty = true, false
	return value, true
}
