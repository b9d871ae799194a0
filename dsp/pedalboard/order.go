package pedalboard

import (
	"fmt"
	"slices"
	"strings"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/blocks"
)

type orderSettings struct{ names string }

var orderType = block.Declare(block.Kind[orderSettings]{
	Name: "chain", Switch: block.Always,
	Knobs: func(s *orderSettings) []block.Knob {
		return []block.Knob{block.Text("order", &s.names, "", `Blocks that take each other's places, in this order: "wah fuzz" swaps those two`)}
	},
})

// order is the place in blocks.List of each block that the guitar meets.
type order [blockCount]int

// order is the usual one if chain.order is wrong.
func (s *Settings) order() (order, error) {
	var usual order
	for i := range usual {
		usual[i] = i
	}
	if names := s.of[orderSection].(orderSettings).names; names != "" {
		return usual.with(names)
	}
	return usual, nil
}

func (o order) with(names string) (order, error) {
	var named []int
	for name := range strings.FieldsSeq(names) {
		i := slices.IndexFunc(blocks.List[:], func(t *block.Type) bool { return t.Name == name })
		switch {
		case i < 1 || i == blockCount-1:
			return o, fmt.Errorf("chain.order: %.40q is not a block that can be moved; it takes, between spaces, %s", name, strings.Join(o.names(), " "))
		case slices.Contains(named, i):
			return o, fmt.Errorf("chain.order: %s is named twice, and there is one of each block", name)
		}
		named = append(named, i)
	}
	for n, place := range slices.Sorted(slices.Values(named)) {
		o[place] = named[n]
	}
	return o, nil
}

func (o order) names() (names []string) {
	for _, i := range o[1 : blockCount-1] {
		names = append(names, blocks.List[i].Name)
	}
	return names
}

// Widened reports whether a block that may turn one channel into two is on, before the one named.
func (s *Settings) Widened(name string) bool {
	o, _ := s.order()
	before := o[:max(slices.Index(o[:], blockNamed(name)), 0)]
	return slices.ContainsFunc(before, func(i int) bool { return s.on[i] && sections[i].Widens })
}

// Order names the blocks between the input and the output, as the guitar meets them.
func (s *Settings) Order() []string {
	o, _ := s.order()
	return o.names()
}
