package gpio

import "math"

// Fractions of a pot's travel.
const (
	jitter  = 6.5 / 1023 // a resting wiper reads up to 3 counts in 1023 either side
	endZone = 0.01       // this close to an end is the end
)

// restAfter is how many readings within the jitter put a moving pot to rest.
const restAfter = 16

// Pot turns an ADC's readings into movements. It drops single spikes, holds
// still through jitter, follows finely while it moves, and reaches exactly 0
// and 1. The zero value is ready to use.
type Pot struct {
	recent [3]float64
	count  int     // readings so far, up to 3
	value  float64 // the last one reported
	anchor float64 // movement is measured from here
	awake  int     // readings left before it rests
}

// Filter takes the next reading, from 0 to 1. The first value comes with the third.
func (p *Pot) Filter(reading float64) (value float64, changed bool) {
	p.recent = [3]float64{p.recent[1], p.recent[2], reading}
	a, b, c := p.recent[0], p.recent[1], p.recent[2]
	median := max(min(a, b), min(max(a, b), c))
	value = snap(median)

	if p.count < len(p.recent) {
		if p.count++; p.count < len(p.recent) {
			return 0, false
		}
		p.value, p.anchor = value, median
		return value, true
	}
	switch {
	case math.Abs(median-p.anchor) > jitter:
		p.anchor, p.awake = median, restAfter
	case p.awake > 0:
		if p.awake--; p.awake == 0 {
			p.anchor = median
		}
	case value != 0 && value != 1:
		return p.value, false
	case value != p.value:
		p.anchor = median
	}
	changed, p.value = value != p.value, value
	return value, changed
}

func snap(x float64) float64 {
	switch {
	case x <= endZone:
		return 0
	case x >= 1-endZone:
		return 1
	}
	return x
}
