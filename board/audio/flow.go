package audio

import (
	"math"
	"math/bits"
	"sync/atomic"
	"time"
)

// flow counts what one stream has carried. The audio thread adds to it, the
// stream's watcher takes from it, and anyone may read the verdicts.
type flow struct {
	rate int // set before the stream starts

	calls   atomic.Uint32
	longest atomic.Int32 // frames in one callback
	streak  atomic.Int64 // frames since the card last lost any
	frames  atomic.Int64
	busy    atomic.Int64 // nanoseconds in the callback
	drops   atomic.Int64
	// shares counts the callbacks by the percentage of their buffer that they took.
	shares [201]atomic.Uint32

	// A bit for each second, the latest lowest. They belong to the watcher.
	flawed, broken uint16

	load     atomic.Uint64 // the bits of a float64
	peak     atomic.Int32  // percent
	dropping atomic.Bool
}

// add is for the audio thread.
func (f *flow) add(frames int, busy time.Duration, dropped bool) {
	if int32(frames) > f.longest.Load() {
		f.longest.Store(int32(frames))
	}
	if dropped {
		f.drops.Add(1)
		f.streak.Store(0)
	}
	f.streak.Add(int64(frames))
	f.frames.Add(int64(frames))
	f.busy.Add(int64(busy))
	percent := int64(busy) * int64(f.rate) / (1e7 * int64(max(frames, 1)))
	f.shares[min(percent, int64(len(f.shares)-1))].Add(1)
	f.calls.Add(1)
}

// steady is true after 20 ms, and two buffers at least, with nothing lost. A card
// with too little room may call back now and then, between restarts.
func (f *flow) steady() bool {
	return f.streak.Load() >= max(int64(f.rate/50), 2*int64(f.longest.Load()))
}

// judge is called every second. The stream is dropping out if half of the last
// ten seconds had a gap, or the last two were in shreds. One bad moment is not
// worth the gap that reopening the card would make.
func (f *flow) judge() {
	const lastTen, lastTwo, shreds = 1<<10 - 1, 1<<2 - 1, 10
	frames, busy, drops := f.frames.Swap(0), f.busy.Swap(0), f.drops.Swap(0)
	f.flawed, f.broken = f.flawed<<1, f.broken<<1
	if drops > 0 {
		f.flawed |= 1
	}
	if drops >= shreds || frames < int64(f.rate/2) {
		f.broken |= 1
	}
	f.dropping.Store(bits.OnesCount16(f.flawed&lastTen) >= 5 || f.broken&lastTwo == lastTwo)
	if frames > 0 {
		f.load.Store(math.Float64bits(float64(busy) / float64(span(int(frames), f.rate))))
	}
	f.peak.Store(int32(f.takePeak()))
}

// takePeak empties shares, and returns their 99th percentile.
func (f *flow) takePeak() int {
	var counts [len(f.shares)]int
	total := 0
	for i := range counts {
		counts[i] = int(f.shares[i].Swap(0))
		total += counts[i]
	}
	percent := len(counts) - 1
	for above := counts[percent]; percent > 0 && above <= total/100; above += counts[percent] {
		percent--
	}
	return percent
}

// share is the part of the last second's sound that was spent in the callback.
func (f *flow) share() float64 { return math.Float64frombits(f.load.Load()) }

// overworked is true when the callback is so slow that no room would save it.
func (f *flow) overworked() bool { return f.share() > 0.9 }
