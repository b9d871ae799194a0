package rack

import (
	"cmp"
	"errors"
	"fmt"

	"treadle/dsp/pedalboard"
	"treadle/firmware/internal/library"
)

const (
	// strainedLoad is the measured load at which auto gives up a full model.
	strainedLoad = 0.8
	// freedLoad is how much room must have been made for a file that plays to be judged again.
	freedLoad = 0.1
)

// bay is what one block plays. It belongs to the control goroutine.
type bay struct {
	kind *library.Kind
	choice
	verdict
	strained bool // the full model has been tried, and was too much
}

// choice is all that calls for a new verdict. While it stays, so does the sound.
type choice struct {
	name     string
	item     *item // nil for no file
	size     string
	channels int
	on       bool
}

// fit attaches a block's file. One that is still being read leaves the last one playing.
func (b *bay) fit(sound *pedalboard.Settings, items map[key]*item, rate, channels int, rest float64) {
	next := choice{size: "full", channels: channels}
	if b.kind == library.Amp {
		next.size = library.Size.Board.Get(sound).(string)
	}
	if next.name, next.on = b.kind.In(sound); next.name != "" {
		next.item = items[key{b.kind, b.kind.Key(next.name)}]
	}
	ready := func(it *item) bool { return it != nil && it.format.Rate == rate }
	if next.name != "" && !ready(next.item) {
		if next.name, next.item = "", nil; ready(b.item) && b.way != nil {
			next.name, next.item = b.name, b.item
		}
	}
	b.kind.File.Board.Set(sound, cmp.Or(next.name, b.kind.File.Default.(string)))
	if next != b.choice || b.way == nil {
		b.choice, b.verdict, b.strained = next, verdict{}, false
		if next.item != nil && next.item.err == nil {
			b.verdict = judge(next.item, next.size, channels, rest)
		}
	}
	if b.way != nil {
		b.kind.File.Board.Attach(sound, b.way.data)
	}
}

// playing is the load that the block adds.
func (b *bay) playing() float64 {
	if !b.on {
		return 0
	}
	return b.load
}

// rethink follows the measured load: down to lite under strain, and back when room has been
// made. It reports whether the sound must be fitted again.
func (b *bay) rethink(measured, rest float64) bool {
	if !b.on || b.item == nil || b.item.err != nil || b.strained {
		return false
	}
	if ways := b.item.ways; measured >= strainedLoad && b.size == "auto" && len(ways) > 1 && b.way == &ways[0] {
		b.strained, b.verdict = true, verdict{
			way: &ways[1], load: ways[1].load * float64(b.channels), rest: rest,
			why: fmt.Sprintf("with its full model the sound took %.0f%% of the audio thread's time", 100*measured),
		}
		return true
	}
	if b.way == nil {
		return judge(b.item, b.size, b.channels, rest).way != nil
	}
	if cmp.Or(b.why, b.tight) != "" && rest < b.rest-freedLoad {
		b.verdict = judge(b.item, b.size, b.channels, rest)
		return true
	}
	return false
}

func (b *bay) warning() string {
	switch {
	case !b.on || b.item == nil:
		return ""
	case b.item.err != nil:
		return library.Without(b.kind, b.item.err)
	case b.way == nil:
		return library.Without(b.kind, errors.New(b.why))
	}
	return ""
}

// news is what the player should hear of once, and needs no fault lamp for the whole gig.
func (b *bay) news() string {
	switch {
	case !b.on || b.way == nil:
		return ""
	case b.tight == "" && b.why != "":
		return fmt.Sprintf("%q plays its lite model: %s", b.item.file.Name, b.why)
	}
	return b.tight
}
