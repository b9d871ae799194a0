package looper

import (
	"errors"
	"sync/atomic"
)

const (
	longestSeconds = 120
	// pageFrames is small enough for the audio thread to copy a page, to be able to undo.
	pageFrames = 4096
	// aheadSeconds of empty pages wait beyond what has been recorded.
	aheadSeconds = 2
)

// page has each channel's frames one after another.
type page struct {
	now, before []float32 // as it plays, and as it was before the overdub called layer
	layer       int
}

// Tape is the looper's memory. The control side adds pages just ahead of the recording and
// drops them when it is cleared, so a short loop takes little.
type Tape struct {
	rate, channels int
	pages          []atomic.Pointer[page] // made before the first stomp
	made           int                    // the control side's count of them
	used           atomic.Int32           // frames

	// For a reader: changes is odd while the loop may be written, and grows each time that it is.
	changes atomic.Uint32
	wide    atomic.Bool
}

// Tend keeps the pages that are in use and those for the next seconds.
func (t *Tape) Tend() {
	if t.pages == nil {
		t.pages = make([]atomic.Pointer[page], longestSeconds*t.rate/pageFrames+1)
	}
	wanted := min((int(t.used.Load())+aheadSeconds*t.rate)/pageFrames+1, len(t.pages))
	for ; t.made < wanted; t.made++ {
		both := make([]float32, 2*t.channels*pageFrames)
		// Touching the memory now spares the audio thread its page faults.
		for i := 0; i < len(both); i += 1024 {
			both[i] = 0
		}
		t.pages[t.made].Store(&page{now: both[:len(both)/2], before: both[len(both)/2:]})
	}
	for ; t.made > wanted; t.made-- {
		t.pages[t.made-1].Store(nil)
	}
}

// page is nil past the end of the tape.
func (t *Tape) page(frame int) *page {
	if n := frame / pageFrames; n < len(t.pages) {
		return t.pages[n].Load()
	}
	return nil
}

// change and settle belong to the audio thread, and lie around each time that it writes.
func (t *Tape) change() { t.changes.Or(1) }

func (t *Tape) settle(length int, wide bool) {
	if t.changes.Load()&1 == 1 {
		t.used.Store(int32(length))
		t.wide.Store(wide)
		t.changes.Add(1)
	}
}

// Read hands each the loop a piece at a time, with a slice for each channel, and says how many
// frames there are in all. It may be called from any goroutine.
func (t *Tape) Read(each func(piece [][]float32, rate, frames int) error) error {
	changes := t.changes.Load()
	frames := int(t.used.Load())
	switch {
	case frames == 0:
		return errors.New("the looper is empty; record something with the action looper.record")
	case changes&1 == 1:
		return errors.New("the looper is recording; let it play or stop it first")
	}
	piece := make([][]float32, 1, 2)
	if t.wide.Load() {
		piece = piece[:2]
	}
	for at := 0; at < frames; at += pageFrames {
		if p := t.page(at); p != nil && t.changes.Load() == changes {
			for c := range piece {
				piece[c] = append(piece[c][:0], p.now[c*pageFrames:][:min(frames-at, pageFrames)]...)
			}
		}
		if t.changes.Load() != changes {
			return errors.New("the loop was changed while it was being saved; try again")
		}
		if err := each(piece, t.rate, frames); err != nil {
			return err
		}
	}
	return nil
}
