package audio

import (
	"runtime"
	"sync"
	"time"

	"treadle/board/internal/realtime"
)

// scheduler is what the watcher of a stream asks of the kernel.
type scheduler interface {
	// raise makes the audio thread real-time, and the calling thread more so: on
	// a card that is pulled out the audio thread may spin, and must not starve its
	// watcher. lower undoes both; it is nil if the kernel refused.
	raise(audio realtime.Thread) (lower func())
	lockMemory() bool
	sleep(time.Duration)
}

type kernel struct{}

func (kernel) raise(audio realtime.Thread) (lower func()) {
	priority := audio.Raise()
	if priority == 0 {
		return nil
	}
	watcher := realtime.Current()
	before := watcher.Priority()
	if priority == before && runtime.NumCPU() == 1 {
		// Above the rest, the watcher could spin for ever in the Go runtime, waiting for one of them.
		audio.TakeTurns()
	} else {
		watcher.SetPriority(priority + 1)
	}
	return func() {
		audio.SetPriority(0)
		watcher.SetPriority(before)
	}
}

var lockMemory = sync.OnceValue(realtime.Lock)

func (kernel) lockMemory() bool { return lockMemory() }

func (kernel) sleep(d time.Duration) { realtime.Sleep(d) }
