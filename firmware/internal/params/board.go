package params

import (
	"slices"
	"strings"

	"treadle/dsp/pedalboard"
)

var blocks = pedalboard.Blocks()

// Actions names what a switch can do to the blocks, such as "looper.record".
func Actions() (names []string) {
	for _, b := range blocks {
		names = append(names, b.Actions...)
	}
	return names
}

// fromBoard gives one of the pedalboard's parameters its row. A block that is worked by
// actions belongs to the performance.
func fromBoard(b *pedalboard.Param) *Param {
	p := &Param{
		Name: b.Name, Unit: b.Unit, Help: b.Help, Default: b.Default,
		Min: b.Min, Max: b.Max, Log: b.Log, Choices: b.Choices, Board: b,
	}
	home := func(s *all) *pedalboard.Settings { return &s.Sound }
	if slices.ContainsFunc(blocks, func(of pedalboard.Block) bool { return of.Name == b.Block && of.Actions != nil }) {
		home, p.performance = func(s *all) *pedalboard.Settings { return &s.Kept }, true
	}
	p.get = func(s *all) any { return b.Get(home(s)) }
	p.set = func(s *all, value any) { b.Set(home(s), value) }
	p.matters = func(s *all) bool { return b.Matters(home(s)) }
	return p
}

// Board is the whole signal path: the preset's sound, with the blocks that outlive it.
func (s *Settings) Board() *pedalboard.Settings {
	board := s.Sound
	for _, p := range Table {
		if p.performance && p.Board != nil {
			p.Board.Set(&board, p.Get(s))
		}
	}
	return &board
}

// Block is the block, source or assign that the parameter belongs to, or "" for the performance.
func (p *Param) Block() string {
	if p.Board != nil {
		return p.Board.Block
	}
	if group, _, dotted := strings.Cut(p.Name, "."); dotted {
		return group
	}
	return ""
}

// ofAssign reports whether the parameter is one of these keys of an assign.
func (p *Param) ofAssign(keys ...string) bool {
	group, key, _ := strings.Cut(p.Name, ".")
	return strings.HasPrefix(group, "assign") && slices.Contains(keys, key)
}

// Complete ends a batch of changes to the given parameters. An assign with a new target
// takes the target's whole range, for the ends that were not given and do not suit it.
// Then it checks the parameters against each other, and returns the name of one at fault.
func (s *Settings) Complete(given []*Param) (faulty string, err error) {
	for _, p := range given {
		if !p.ofAssign("target") {
			continue
		}
		target, err := Find(p.Get(s).(string))
		if err != nil {
			continue // it is off
		}
		heel, _ := Find(p.Block() + ".heel")
		toe, _ := Find(p.Block() + ".toe")
		suits := func(end *Param) bool { return end.Get(s).(float64) >= target.Min && end.Get(s).(float64) <= target.Max }
		still := heel.Get(s) == toe.Get(s)
		afresh := !slices.Contains(given, heel) && !slices.Contains(given, toe) && (!suits(heel) || !suits(toe))
		for end, value := range map[*Param]float64{heel: target.Min, toe: target.Max} {
			if afresh || !slices.Contains(given, end) && (still || !suits(end)) {
				end.Set(s, value)
			}
		}
	}
	return s.Sound.Check()
}

// formatOne is the parameters that format 1 of a preset has: these, and the groups that end in a dot.
var formatOne = []string{
	"input.gain_db", "pedal.", "volume.", "wah.", "envelope.", "lfo.", "voice.",
	"mod.effect", "mod.source", "mod.depth", "mod.feedback", "mod.mix", "output.",
}

// Format is the lowest format of a file that can name the parameter and hold a value of
// it. With a nil value it is for the name alone.
func (p *Param) Format(value any) int {
	old := p.Block() == "" || slices.ContainsFunc(formatOne, func(start string) bool { return strings.HasPrefix(p.Name, start) })
	if old && (p.Name != "wah.model" || value != "circuit") {
		return 1
	}
	return 2
}

// Needed reports whether a preset file should hold the parameter. One of format 1 is also
// written at its default while it can be heard, which shows a player what there is to edit.
func (p *Param) Needed(s *Settings) bool {
	return p.InPreset() && (p.Get(s) != p.Default || (p.Format(nil) == 1 || p.ofAssign("heel", "toe")) && p.Matters(s))
}
