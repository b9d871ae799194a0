// Package pedalboard is the signal path as the firmware sees it: a row of blocks that
// a player switches, orders and puts under the treadle.
//
// [Settings] holds a value for every [Param]. The control side turns them into a [Patch],
// and a [Chain] plays patches under a [Foot]. The audio thread's methods do arithmetic
// only: they never allocate, lock or block.
package pedalboard

import (
	"slices"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/blocks"
	"treadle/dsp/internal/motion"
)

// The sections of the settings are the blocks, the sources, the assigns and the order.
const (
	blockCount   = len(blocks.List)
	firstAssign  = blockCount + 3
	orderSection = firstAssign + assignCount
	sectionCount = orderSection + 1
)

var sections = [sectionCount]*block.Type(slices.Concat(
	blocks.List[:], []*block.Type{motion.Pedal, motion.Envelope, motion.LFO}, assignTypes(), []*block.Type{orderType}))

func sectionOf(t *block.Type) int { return slices.Index(sections[:], t) }

// Settings is a value for every parameter. Start from [Defaults]. It can be copied and compared.
type Settings struct {
	of [sectionCount]block.Settings
	on [blockCount]bool
}

// Defaults has every parameter at its default.
func Defaults() (s Settings) {
	for i, t := range sections {
		if s.of[i] = t.Defaults; i < blockCount {
			s.on[i] = t.Switch != block.Off
		}
	}
	return s
}

// Check says what is wrong with the order or with an assign, and names the parameter at fault.
func (s *Settings) Check() (param string, err error) {
	if _, err := s.order(); err != nil {
		return "chain.order", err
	}
	for i := range assignCount {
		if param, err := s.checkAssign(i); err != nil {
			return param, err
		}
	}
	return "", nil
}

// Uses reports whether anything is moved by a source: pedal, envelope, lfo or voice.
func (s *Settings) Uses(source string) bool {
	i := slices.Index(block.SourceNames, source)
	return i >= 0 && s.uses()[i]
}

func (s *Settings) uses() (uses motion.Uses) {
	for i := range blockCount {
		if source := s.source(i); source != block.Still {
			uses[source] = true
		}
	}
	for i := range assignCount {
		if a := s.assign(i); a.target != noTarget {
			uses[a.source] = true
		}
	}
	return uses
}

// source is what sweeps a block, if it is on.
func (s *Settings) source(i int) block.Source {
	if !s.on[i] {
		return block.Still
	}
	return sections[i].Source(s.of[i])
}

// Block describes one pedal of the board.
type Block struct {
	Name, Help string
	Actions    []string // in full, such as "looper.record"
}

// Blocks lists the pedals in their usual order, with the input first and the output last.
func Blocks() []Block {
	all := make([]Block, blockCount)
	for i, t := range blocks.List {
		all[i] = Block{Name: t.Name, Help: t.Help}
		for _, action := range t.Actions {
			all[i].Actions = append(all[i].Actions, t.Name+"."+action)
		}
	}
	return all
}
