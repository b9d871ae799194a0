package slot

import (
	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

// onsetMS eases the input into a silent block, whose delay lines would otherwise start with a step.
const onsetMS = 4

// Pedal is a block made for one set of choices and for every channel, with its footswitch.
// Its share of the output is heard * (block(feed * x) - feed * x), which is a crossfade
// when heard moves, and leaves a tail ringing when feed does.
type Pedal struct {
	units  []*block.Unit // one for each channel, or for each pair if the kind is stereo
	stereo bool
	delay  int
	// A type assertion can allocate, so the audio thread makes none.
	ringer   block.Ringer
	first    block.Processor
	metered  block.Metered
	stompers []block.Stomper

	twin        *Pedal
	heard, feed parts.Fade
	onset, slow parts.Fade // the two speeds of feed
	second      parts.Fade // in while a mono block is given two channels on a board that can have one
	wide        bool       // and its second unit is awake
	quiet, rung int        // frames for which a tail has been silent, and has rung
}

// newPedal returns nil if the settings need no block.
func newPedal(t *block.Type, s block.Settings, rate float64, channels int) *Pedal {
	fade := parts.NewFade(parts.ChangeMS, rate, false)
	p := &Pedal{stereo: t.Stereo, heard: fade, slow: fade, second: fade, onset: parts.NewFade(onsetMS, rate, false)}
	for channels > 0 {
		format := block.Format{Rate: rate, Channels: 1}
		if t.Stereo {
			format.Channels = min(channels, 2)
		}
		unit := t.Make(s, format)
		if unit == nil {
			return nil
		}
		if stomper, acts := unit.Player.(block.Stomper); acts {
			p.stompers = append(p.stompers, stomper)
		}
		p.units, channels = append(p.units, unit), channels-format.Channels
	}
	p.ringer, _ = p.Block().(block.Ringer)
	p.first = p.Block()
	p.metered, _ = p.Block().(block.Metered)
	if d, delays := p.Block().(block.Delayer); delays {
		p.delay = d.Delay()
	}
	return p
}

// Block is the first channel's, which stands for them all.
func (p *Pedal) Block() block.Player { return p.units[0].Player }

// Delay is the frames by which the pedal delays the dry signal.
func (p *Pedal) Delay() int { return p.delay }

func (p *Pedal) set(s block.Settings, turns []block.Turn) {
	for _, unit := range p.units {
		unit.Set(s, turns)
	}
}

// wake starts from silence: at once, or fading in.
func (p *Pedal) wake(atOnce bool) {
	for _, unit := range p.units {
		unit.Reset()
	}
	p.second.Jump(false)
	if p.feed, p.wide = p.onset, false; p.ringer != nil {
		p.feed = p.slow
	}
	p.feed.Jump(atOnce)
	p.heard.Jump(atOnce || p.ringer != nil)
	p.switchOn()
}

func (p *Pedal) switchOn() { p.heard.On, p.feed.On, p.quiet, p.rung = true, true, 0, 0 }

func (p *Pedal) switchOff() {
	if p.ringer != nil && p.ringer.Tail() > 0 {
		p.feed.On = false
	} else {
		p.heard.On = false
	}
}

func (p *Pedal) ringing() bool { return p.heard.On && !p.feed.On }

func (p *Pedal) steady() bool {
	return p.heard.FullyOn() && p.feed.FullyOn() && p.wide == p.second.FullyOn()
}

// play runs the block on each channel or pair.
func (p *Pedal) play(r *block.Run) {
	all := r.Audio
	switch {
	case len(p.units) == 1:
		p.units[0].Process(r)
	case !p.stereo && len(p.units) == 2:
		p.playSides(r)
	default:
		width := 1
		if p.stereo {
			width = 2
		}
		for i, unit := range p.units {
			end := min((i+1)*width, len(all))
			r.Audio = all[i*width : end : end]
			unit.Process(r)
		}
		r.Audio = all
	}
}

// playSides runs a mono block on a stereo board, where the second channel comes and
// goes with what widens it. That side starts from silence, so it fades in from the first.
func (p *Pedal) playSides(r *block.Run) {
	wanted := len(r.Audio) == 2
	if wanted && !p.wide {
		p.wide = true
		p.units[1].Reset()
		// A pedal that has only just started has nothing to catch up with.
		p.second.Jump(p.heard.Ahead(0) == 0 || r.Frame == 0)
	}
	if p.second.On = wanted; p.wide {
		r.Widen()
	}
	all := r.Audio
	for c := range all {
		r.Audio = all[c : c+1 : c+1]
		p.units[c].Process(r)
	}
	if r.Audio = all; p.wide && !p.second.FullyOn() {
		p.second.Blend(all[1:], all[:1])
	}
}
