package guitar

import (
	"math/bits"
	"sync/atomic"
	"time"

	"treadle/board/internal/resample"
)

// Feed carries a Guitar to the audio thread through a wait-free ring.
type Feed struct {
	converter *resample.Converter
	ring      [][]float32
	view      [][]float32
	size      uint32 // frames; a power of two, so that the counts may wrap
	written   atomic.Uint32
	taken     atomic.Uint32
	stop      chan struct{}
	stopped   chan struct{}
}

// Feed starts reading ahead at rate, in Hz, by half a second or more.
func (g *Guitar) Feed(rate int) *Feed {
	f := &Feed{
		converter: resample.New(g.read, g.channels, g.rate, rate),
		view:      make([][]float32, g.channels),
		size:      1 << bits.Len(uint(max(rate/2, 1<<14))),
		stop:      make(chan struct{}),
		stopped:   make(chan struct{}),
	}
	for range g.channels {
		f.ring = append(f.ring, make([]float32, f.size))
	}
	f.fill()
	go f.run()
	return f
}

func (f *Feed) run() {
	defer close(f.stopped)
	tick := time.NewTicker(20 * time.Millisecond)
	defer tick.Stop()
	for {
		select {
		case <-f.stop:
			return
		case <-tick.C:
			f.fill()
		}
	}
}

func (f *Feed) fill() {
	for room := f.size - (f.written.Load() - f.taken.Load()); room > 0; {
		at := f.written.Load() & (f.size - 1)
		n := min(room, f.size-at)
		for c, plane := range f.ring {
			f.view[c] = plane[at : at+n]
		}
		_, _ = f.converter.Read(f.view) // a Guitar neither ends nor fails
		f.written.Add(n)
		room -= n
	}
}

// Take copies the next frames of the chosen channels, counted from 0, into
// planes. If the disk has fallen behind it gives silence and returns false.
// Audio thread.
func (f *Feed) Take(planes [][]float32, channels []int) bool {
	n, taken := uint32(len(planes[0])), f.taken.Load()
	if f.written.Load()-taken < n {
		for _, plane := range planes {
			clear(plane)
		}
		return false
	}
	for i, plane := range planes {
		ring := f.ring[channels[i]]
		first := copy(plane, ring[taken&(f.size-1):])
		copy(plane[first:], ring)
	}
	f.taken.Store(taken + n)
	return true
}

// Stop returns when the Guitar is free for another Feed.
func (f *Feed) Stop() {
	close(f.stop)
	<-f.stopped
}
