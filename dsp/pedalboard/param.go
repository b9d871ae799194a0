package pedalboard

import (
	"slices"
	"strings"
	"sync"

	"treadle/dsp/internal/block"
)

// Param is one parameter. Its values are float64, bool or string.
type Param struct {
	Name, Unit, Help string
	Block            string // the block, source or assign that it belongs to
	Default          any
	Min, Max         float64  // of a number
	Log              bool     // a number's taper: equal turns give equal ratios
	Choices          []string // of a string that is not free text

	section int
	knob    *block.Knob // nil for a block's switch
}

// Params lists every parameter: the blocks' in their usual order, and then the rest.
func Params() []*Param { return slices.Clone(table()) }

var table = sync.OnceValue(func() (all []*Param) {
	for i, t := range sections {
		if t.Switch != block.Always {
			all = append(all, &Param{Name: t.Name + ".enabled", Help: t.Help, Block: t.Name, Default: t.Switch == block.On, section: i})
		}
		for n := range t.Knobs {
			k, name := &t.Knobs[n], t.Knobs[n].Name
			if !strings.Contains(name, ".") {
				name = t.Name + "." + name
			}
			all = append(all, &Param{
				Name: name, Unit: k.Unit, Help: k.Help, Block: t.Name, Default: k.Default,
				Min: k.Min, Max: k.Max, Log: k.Taper, Choices: k.Choices, section: i, knob: k,
			})
		}
	}
	return all
})

func find(name string) *Param {
	for _, p := range table() {
		if p.Name == name {
			return p
		}
	}
	return nil
}

// Get returns the parameter's value.
func (p *Param) Get(s *Settings) any {
	if p.knob == nil {
		return s.on[p.section]
	}
	return sections[p.section].Get(s.of[p.section], p.knob)
}

// Set stores a value of the parameter's type. It does not check the range.
func (p *Param) Set(s *Settings, value any) {
	if p.knob == nil {
		s.on[p.section] = value.(bool)
	} else {
		s.of[p.section] = sections[p.section].With(s.of[p.section], p.knob, value)
	}
}

// Attach gives a parameter that names a file what was read from that file. Without
// it, the file's block makes no sound of its own.
func (p *Param) Attach(s *Settings, contents any) {
	p.Set(s, block.Loaded{Name: p.Get(s).(string), Data: contents})
}

// Matters reports whether the parameter can be heard, with the others as they are.
func (p *Param) Matters(s *Settings) bool {
	switch i := p.section; {
	case p.knob == nil:
		return true
	case i < blockCount && !s.on[i]:
		return false
	case i >= firstAssign && i < orderSection:
		return p.knob.Name == "target" || s.assign(i-firstAssign).target != noTarget
	case (p.Block == "envelope" || p.Block == "lfo") && !s.Uses(p.Block):
		return false
	}
	return sections[p.section].Heard(s.of[p.section], p.knob)
}
