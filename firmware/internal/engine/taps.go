package engine

import (
	"slices"
	"sync"
	"sync/atomic"
)

// Point is a place in the signal path that can be tapped.
type Point uint8

// The points. Output is every channel, interleaved; the others are one channel.
const (
	Guitar Point = iota
	Voice
	Monitor
	Output
)

// Tap copies audio out of the callback, for one reader.
type Tap struct {
	point   Point
	samples ring[float32]
	dropped atomic.Bool
}

// Drain appends what has arrived to into, as far as its capacity allows.
func (t *Tap) Drain(into []float32) []float32 { return t.samples.drain(into) }

// Dropped reports whether the reader ever fell so far behind that audio was lost.
func (t *Tap) Dropped() bool { return t.dropped.Load() }

// Taps is the open taps. It outlives an engine, so a reader survives a replugged card.
type Taps struct {
	changing sync.Mutex // never taken by the audio thread
	open     atomic.Pointer[[]*Tap]
}

// Open adds a tap that holds 2^bits samples.
func (ts *Taps) Open(point Point, bits int) *Tap {
	t := &Tap{point: point}
	t.samples.items = make([]float32, 1<<bits)
	ts.change(func(open []*Tap) []*Tap { return append(open, t) })
	return t
}

// Close removes a tap.
func (ts *Taps) Close(t *Tap) {
	ts.change(func(open []*Tap) []*Tap {
		return slices.DeleteFunc(open, func(other *Tap) bool { return other == t })
	})
}

func (ts *Taps) change(edit func([]*Tap) []*Tap) {
	ts.changing.Lock()
	defer ts.changing.Unlock()
	var open []*Tap
	if old := ts.open.Load(); old != nil {
		open = slices.Clone(*old)
	}
	open = edit(open)
	ts.open.Store(&open)
}

// feed runs on the audio thread.
func (t *Tap) feed(in, out [][]float32, voice []float32) {
	switch t.point {
	case Guitar:
		t.write(in[0])
	case Voice:
		t.write(voice)
	case Monitor:
		t.write(out[0])
	case Output:
		t.write(out...)
	}
}

func (t *Tap) write(channels ...[]float32) {
	tail, fits := t.samples.reserve(len(channels) * len(channels[0]))
	if !fits {
		t.dropped.Store(true)
		return
	}
	for i := range channels[0] {
		for _, channel := range channels {
			*t.samples.slot(tail) = channel[i]
			tail++
		}
	}
	t.samples.tail.Store(tail)
}
