package pedalboard

import (
	"slices"
	"strings"
	"sync/atomic"

	"treadle/dsp/internal/slot"
)

// actions carries stomps, such as the looper's, to the audio thread. They pass beside the
// patches, which may be skipped or wait for a crossfade, because each counts and its moment matters.
type actions struct {
	queue      [16]struct{ block, action int }
	head, tail atomic.Uint32

	// The control side's.
	pedals  [blockCount]*slot.Pedal
	stomped [blockCount]bool
}

func (a *actions) design(p *Patch) { a.pedals = p.pedals }

// Stomp does one of the blocks' actions at the start of the next buffer, and reports whether
// there is such an action. It belongs to the control side, after the first Design.
func (c *Chain) Stomp(action string) bool {
	a := &c.actions
	name, verb, _ := strings.Cut(action, ".")
	for i, pedal := range a.pedals {
		n, tail := slices.Index(sections[i].Actions, verb), a.tail.Load()
		if sections[i].Name != name || n < 0 || pedal == nil {
			continue
		}
		// The queue is full only if no sound is flowing.
		if int(tail-a.head.Load()) < len(a.queue) {
			a.stomped[i] = true
			pedal.Tend()
			a.queue[int(tail)&(len(a.queue)-1)] = struct{ block, action int }{i, n}
			a.tail.Store(tail + 1)
		}
		return true
	}
	return false
}

// Tend makes the memory that a looper will soon need. The control side calls it at
// least once in every half second of sound.
func (c *Chain) Tend() {
	for i, stomped := range c.actions.stomped {
		if stomped {
			c.actions.pedals[i].Tend()
		}
	}
}

// Inherit takes over the blocks that outlive a preset from the chain of a stream that has
// stopped, if it had the same rate and channels. Call it before the first Design. It
// reports whether one that was in use is left behind.
func (c *Chain) Inherit(old *Chain) (lost bool) {
	for i, stomped := range old.actions.stomped {
		if stomped && old.rate == c.rate && len(old.out) == len(c.out) {
			c.shelves[i], c.actions.stomped[i], c.woken[i] = old.shelves[i], true, true
		} else if stomped {
			lost = true
		}
	}
	return lost
}

// act does the stomps that wait. The first wakes its block.
func (c *Chain) act() {
	a := &c.actions
	for head := a.head.Load(); head != a.tail.Load(); head++ {
		stomp := a.queue[int(head)&(len(a.queue)-1)]
		a.head.Store(head + 1)
		if !c.woken[stomp.block] {
			c.woken[stomp.block] = true
			c.work(stomp.block, slot.AtOnce)
			c.lineUp()
		}
		c.slots[stomp.block].Stomp(stomp.action)
	}
}
