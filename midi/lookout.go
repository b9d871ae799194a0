package midi

import (
	"slices"
	"sync/atomic"
	"time"

	"treadle/midi/internal/seq"
)

// sighting is what one look found. It is not changed once it is published.
type sighting struct {
	names, outNames, warnings []string
	outputs                   []*output
}

// lookout opens and closes ports, on one goroutine at a time.
type lookout struct {
	choice    Choice
	machine   machine
	hear      func(Event)
	sequencer *sequencer
	inputs    *inputs
	ins       rack[input]
	outs      rack[*output]
}

func newLookout(choice Choice, m machine, wake func(), hear func(Event)) *lookout {
	echoes := new(echoes)
	hearOnce := func(e Event) {
		if !echoes.caught(e, time.Now()) {
			hear(e)
		}
	}
	l := &lookout{choice: choice, machine: m, hear: hear}
	l.sequencer = &sequencer{newClient: m.newClient, strangers: &seat{number: strangerPort, out: hearOnce}, wake: wake}
	l.inputs = &inputs{sequencer: l.sequencer, hear: hearOnce, wake: wake}
	l.ins = rack[input]{noun: "MIDI port", open: l.inputs.open}
	l.outs = rack[*output]{noun: "MIDI output", open: func(j jack) (*output, error) {
		if loops(j, l.ins.plugs) {
			return nil, errLoop
		}
		return openOutput(j, l.sequencer, echoes)
	}}
	return l
}

// look closes the ports that have gone and opens those that have come.
func (l *lookout) look(w wishes, published *atomic.Pointer[sighting]) {
	var ports []seq.Port
	if l.choice.needsSequencer(w) {
		ports = l.sequencer.ports()
	}
	raws := l.machine.cards.devices()
	ins, noIns := l.choice.inputs(offered(seq.Source, ports, raws, l.choice.Ports))
	pedals, noPedals := w.keyPedals(l.machine.keyboards())
	s := &sighting{warnings: slices.Concat(noIns, noPedals, l.ins.keep(append(ins, pedals...)))}
	s.names = l.ins.names()
	l.inputs.checkPulses(time.Now())
	if len(w.outs)+len(l.outs.plugs) > 0 {
		outs, noOuts := l.choice.outputs(w.outs, offered(seq.Sink, ports, raws, nil))
		s.warnings = slices.Concat(s.warnings, noOuts, l.outs.keep(outs))
		s.outNames = l.outs.names()
	}
	for _, out := range l.outs.plugs {
		s.outputs = append(s.outputs, out.link)
		if out.link.dropping.Load() {
			s.warnings = append(s.warnings, l.outs.warning(out.jack, "is not taking messages, and some were dropped; check what it leads to"))
		}
	}
	// Only now can an answer to OutReady reach the new output.
	before := published.Swap(s)
	if slices.ContainsFunc(s.outputs, func(o *output) bool { return !slices.Contains(before.outputs, o) }) {
		l.hear(Event{Kind: OutReady})
	}
}

func (l *lookout) close() {
	l.ins.keep(nil)
	l.outs.keep(nil)
	l.sequencer.close()
}
