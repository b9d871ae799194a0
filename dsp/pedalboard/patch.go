package pedalboard

import (
	"treadle/dsp/internal/block"
	"treadle/dsp/internal/blocks/output"
	"treadle/dsp/internal/motion"
	"treadle/dsp/internal/slot"
)

// Patch is settings worked out for one chain, so that the audio thread looks no name
// up and makes nothing. It can be copied.
type Patch struct {
	settings *Settings
	pedals   [blockCount]*slot.Pedal // nil for a block that is off
	sources  [blockCount]block.Source
	order    order
	assigns  [assignCount]assign
	assigned bool
	uses     motion.Uses
	limiter  bool
}

// Design sets p to play s, which must not change afterwards. It makes each block when it
// is first switched on, so it belongs to the control side. With the usual order and only
// blocks that it has made before, it does not allocate.
func (c *Chain) Design(p *Patch, s *Settings) {
	*p = Patch{settings: s, uses: s.uses(), limiter: s.of[blockCount-1].(output.Settings).Limiter}
	p.order, _ = s.order()
	p.assigns, p.assigned = s.assigns()
	for i := range p.pedals {
		if p.sources[i] = s.source(i); s.on[i] {
			p.pedals[i] = c.shelves[i].Pedal(s.of[i])
		}
	}
	c.actions.design(p)
}

// Delay is the frames by which each block delays the guitar, for those that do.
func (p *Patch) Delay(each func(block string, frames int)) {
	for _, i := range p.order {
		if pedal := p.pedals[i]; pedal != nil && pedal.Delay() > 0 {
			each(sections[i].Name, pedal.Delay())
		}
	}
}
