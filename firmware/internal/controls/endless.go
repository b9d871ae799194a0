package controls

import "slices"

// How an endless knob writes its clicks. One that is turned fast sends larger steps.
const (
	// Up is 1 and down 127 (two's complement), or up 65 and down 63 (offset). Below
	// 32 clicks a message the two never send the same value, so they need no telling apart.
	usualEncoding    = "true"
	signEncoding     = "sign"     // up is 1 and down 65
	offset16Encoding = "offset16" // up is 17 and down 15
)

var encodings = []string{usualEncoding, signEncoding, offset16Encoding}

// click is the share of a binding's range that one click moves.
const click = 0.01

// clicks decodes a value. Some knobs send a 0 between clicks, whatever their encoding.
func clicks(encoding string, value int) int {
	switch {
	case value == 0:
		return 0
	case encoding == offset16Encoding:
		return value - 16
	case encoding == signEncoding && value >= 64:
		return 64 - value
	case encoding == signEncoding, value < 32:
		return value
	case value > 96:
		return value - 128
	}
	return value - 64
}

// Turned is the value that an endless knob's message leads to from now.
func (b *Binding) Turned(now any, value int) any {
	by := clicks(b.Relative, value)
	if b.Heel > b.Toe {
		by = -by
	}
	switch choices := b.Param.Choices; {
	case by == 0:
		return now
	case choices != nil:
		first, last := slices.Index(choices, b.Value(0).(string)), slices.Index(choices, b.Value(1).(string))
		step := min(max(by, -1), 1)
		if first > last {
			first, last, step = last, first, -step
		}
		return choices[min(max(slices.Index(choices, now.(string))+step, first), last)]
	case !b.Param.IsNumber():
		return b.Value(float64(min(max(by, 0), 1)))
	}
	return b.Value(min(max(b.travelOf(now)+click*float64(by), 0), 1))
}
