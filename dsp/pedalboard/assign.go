package pedalboard

import (
	"fmt"
	"math"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/motion"
)

const (
	assignCount = 4
	noTarget    = "off"
	// widestEnd is beyond the range of every target.
	widestEnd = 20000
)

// assignSettings puts a number under a source.
type assignSettings struct {
	target    string
	source    block.Source
	heel, toe float64
}

func assignTypes() (types []*block.Type) {
	for n := 1; n <= assignCount; n++ {
		types = append(types, block.Declare(block.Kind[assignSettings]{
			Name: fmt.Sprint("assign", n), Switch: block.Always,
			Knobs: func(s *assignSettings) []block.Knob {
				return []block.Knob{
					block.Text("target", &s.target, noTarget, "A number to put under a source, such as pitch.semitones"),
					block.Choice("source", &s.source, "pedal", block.SourceNames, "What moves the target"),
					block.Number("heel", &s.heel, -widestEnd, widestEnd, 0, "", "The target's value at the heel, in its own unit and range"),
					block.Number("toe", &s.toe, -widestEnd, widestEnd, 0, "", "The target's value at the toe"),
				}
			},
		}))
	}
	return types
}

func (s *Settings) assign(i int) assignSettings { return s.of[firstAssign+i].(assignSettings) }

// Assignable reports whether an assign can move the parameter.
func (p *Param) Assignable() bool {
	return p.knob != nil && p.knob.IsNumber() && p.section < firstAssign
}

func (s *Settings) checkAssign(i int) (param string, err error) {
	a, name := s.assign(i), sections[firstAssign+i].Name
	if a.target == noTarget {
		return "", nil
	}
	p := find(a.target)
	if p == nil || !p.Assignable() {
		return name + ".target", fmt.Errorf("%s.target: %.40q is not a number of a block or a source, so nothing can sweep it", name, a.target)
	}
	for other := range i {
		if s.assign(other).target == a.target {
			return name + ".target", fmt.Errorf("%s.target: assign%d already moves %s; set one of them to off", name, other+1, a.target)
		}
	}
	for n, value := range []float64{a.heel, a.toe} {
		if end := name + []string{".heel", ".toe"}[n]; value < p.Min || value > p.Max {
			return end, fmt.Errorf("%s: %g is out of range; %s takes %g to %g", end, value, p.Name, p.Min, p.Max)
		}
	}
	return "", nil
}

// assign is one that is worked out for the audio thread.
type assign struct {
	assignSettings
	param *Param // nil for none
}

func (s *Settings) assigns() (all [assignCount]assign, some bool) {
	for i := range all {
		if a := s.assign(i); a.target != noTarget {
			if _, err := s.checkAssign(i); err == nil {
				all[i], some = assign{a, find(a.target)}, true
			}
		}
	}
	return all, some
}

// value is where the source has the target, or NaN to leave it as it is stored: a
// treadle that has not been heard from must not bend a pitch or turn a level down.
func (a *assign) value(m *motion.Motion) float64 {
	travel := m.Sweeps[a.source]
	switch {
	case a.param == nil:
		return math.NaN()
	case a.source != block.Pedal:
	case !m.Foot.Placed:
		return math.NaN()
	case m.Foot.Lifted():
		travel = 0
	}
	value := a.heel + travel*(a.toe-a.heel)
	if a.param.Log {
		value = a.heel * math.Pow(a.toe/a.heel, travel)
	}
	return min(max(value, a.param.Min), a.param.Max)
}

// turns is the assigns' values as they stand.
type turns struct {
	params [assignCount]*Param
	values [assignCount]float64
	room   [assignCount]block.Turn
}

// follow reads the sources.
func (t *turns) follow(assigns *[assignCount]assign, m *motion.Motion) {
	for i := range assigns {
		if t.params[i], t.values[i] = assigns[i].param, assigns[i].value(m); math.IsNaN(t.values[i]) {
			t.params[i], t.values[i] = nil, 0
		}
	}
}

// of is the turns of one section, until the next call.
func (t *turns) of(section int) []block.Turn {
	own := t.room[:0]
	for i, p := range t.params {
		if p != nil && p.section == section {
			own = append(own, block.Turn{Knob: p.knob, Value: t.values[i]})
		}
	}
	return own
}
