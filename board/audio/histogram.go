package audio

import (
	"math"
	"math/bits"
	"sync/atomic"
	"time"
)

// stepBits splits each octave of time into 16 buckets, so that a figure read
// from the histogram is at most 6.25% high.
const stepBits = 4

// histogram counts durations of up to 4 s. One thread adds and any may read.
type histogram struct {
	counts [(33 - stepBits) << stepBits]atomic.Uint64
	worst  atomic.Int64
}

func (h *histogram) add(d time.Duration) {
	if int64(d) > h.worst.Load() {
		h.worst.Store(int64(d))
	}
	ns := uint32(min(max(d, 0), math.MaxUint32))
	shift := max(bits.Len32(ns)-stepBits-1, 0)
	h.counts[shift<<stepBits+int(ns>>shift)].Add(1)
}

// quantile is a time that the given share of the durations did not exceed.
func (h *histogram) quantile(share float64) time.Duration {
	var total, seen uint64
	for i := range h.counts {
		total += h.counts[i].Load()
	}
	rank := uint64(math.Ceil(share * float64(total)))
	for i := range h.counts {
		if seen += h.counts[i].Load(); seen >= rank {
			shift := max(i>>stepBits-1, 0)
			top := int64(i-shift<<stepBits+1)<<shift - 1
			return time.Duration(min(top, h.worst.Load()))
		}
	}
	return 0
}
