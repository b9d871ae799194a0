// Package motion is everything that sweeps a block: the treadle, the envelope, the
// LFO and the voice, and the control clock that they share.
package motion

import (
	"math"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

// Uses is the sources that something is listening to.
type Uses [block.Still]bool

// Motion belongs to the audio thread.
type Motion struct {
	Foot   Foot
	Sweeps [block.Still]float64 // where each source that is in use will stand at the next tick

	rate     float64
	uses     Uses
	moved    bool // the foot or the settings have changed since the last tick
	marks    uint32
	stride   int // frames between ticks
	span     int // frames from the last tick to the next
	left     int // and how many of them are still to come
	glide    decay
	catchUp  decay
	treadle  lag
	swell    lag // the treadle as a volume, which starts at the toe
	volumeIn parts.Fade
	envelope envelope
	lfo      lfo
	cues     [block.MostCues]block.Cue
}

// New has the treadle half way.
func New(rate float64) *Motion {
	knob := parts.NewGlide(rate)
	return &Motion{
		Foot: Foot{Position: 0.5}, rate: rate, catchUp: newDecay(8, rate), volumeIn: parts.NewFade(parts.ChangeMS, rate, false),
		envelope: envelope{toBase: knob, toSlope: knob}, lfo: lfo{center: knob, swing: knob, edge: knob},
	}
}

// Dials takes the settings of Pedal, Envelope and LFO.
func (m *Motion) Dials() map[*block.Type]block.Dial {
	return map[*block.Type]block.Dial{
		Pedal:    block.NewDial(func(s *pedalSettings) { m.glide = newDecay(s.smoothingMS, m.rate) }),
		Envelope: block.NewDial(func(s *envelopeSettings) { m.envelope.set(s, m.rate) }),
		LFO: block.NewDial(func(s *lfoSettings) {
			m.lfo.set(s)
			m.moved = true
		}),
	}
}

// Use says which sources to run, once their settings are in, and brings a tick forward.
func (m *Motion) Use(uses Uses) {
	if !m.uses[block.Envelope] {
		m.envelope.reset()
		m.Sweeps[block.Envelope] = m.envelope.sweep()
	}
	if !m.uses[block.LFO] {
		m.lfo.glide(math.MaxInt32)
		m.Sweeps[block.LFO] = m.lfo.sweep(0, &m.catchUp)
	}
	m.uses, m.moved = uses, true
	// A foot needs a tick about every half millisecond, and a 1 ms attack twice as often.
	for m.stride = longestStride; m.stride > 4 && m.rate < 2000*float64(m.stride); {
		m.stride /= 2
	}
	if uses[block.Envelope] {
		m.stride /= 2
	}
}

// Move takes the foot, and brings a tick forward so that it acts at its own frame.
func (m *Motion) Move(foot *Foot) { m.Foot, m.moved = *foot, true }

// Place puts the treadle and the mode where the foot has them, with no glide.
func (m *Motion) Place() {
	m.treadle, m.swell = lag{target: m.Foot.Position}, lag{target: m.Foot.swell()}
	m.volumeIn.Jump(m.Foot.Volume)
	m.marks, m.Sweeps[block.Pedal] = m.Foot.Marks, parts.Unit(m.Foot.Position)
}

// Placed is the treadle as a volume, where Place has put it.
func (m *Motion) Placed() block.Cue {
	return block.Cue{Volume: m.volumeIn.Ahead(0), Swell: parts.Unit(m.swell.target)}
}

// Envelope is the detector's level, while it moves something.
func (m *Motion) Envelope() float64 {
	if !m.uses[block.Envelope] {
		return 0
	}
	return m.envelope.level
}

// Plan cuts a run into cues. voice is the voice's sweep at each frame, or nil.
func (m *Motion) Plan(r *block.Run, guitar, voice []float32) {
	r.Swelling = false
	n, at := m.planPlain(guitar)
	for ; at < len(guitar); n++ {
		c := &m.cues[n]
		if c.PerFrame, c.Stride = 0, 0; m.left == 0 || m.moved {
			if m.left == 0 {
				c.Stride = m.stride
			}
			m.tick(c.Stride, voice, at)
			c.PerFrame = perFrame[m.span]
		}
		m.copySweeps(c)
		if c.Volume = 0; !m.volumeIn.FullyOff() {
			c.Volume, c.Swell = m.volumeIn.Ahead(m.span), parts.Unit(m.swell.ahead(m.glide[m.span]))
			r.Swelling = true
		}
		run := min(m.left, len(guitar)-at)
		c.From, c.To = at, at+run
		if m.uses[block.Envelope] {
			m.envelope.listen(guitar[c.From:c.To])
		}
		m.left -= run
		at += run
	}
	r.Cues = m.cues[:n]
}

// planPlain is Plan for the usual case, with its state in registers: whole strides, in which
// only the treadle and the envelope move. It returns the cues and the frames that it has done.
func (m *Motion) planPlain(guitar []float32) (n, at int) {
	stride := m.stride
	if m.left != 0 || m.span != stride || m.uses[block.LFO] || m.uses[block.Voice] || m.Foot.Volume || !m.volumeIn.FullyOff() {
		return 0, 0
	}
	decay, each, treadle, swell := m.glide[stride], perFrame[stride], m.treadle, m.swell
	for ; at+stride <= len(guitar); n, at = n+1, at+stride {
		treadle, swell = treadle.after(decay), swell.after(decay)
		if m.moved {
			m.treadle, m.swell = treadle, swell
			m.follow()
			treadle, swell = m.treadle, m.swell
		}
		c := &m.cues[n]
		c.From, c.To, c.PerFrame, c.Stride, c.Volume = at, at+stride, each, stride, 0
		m.Sweeps[block.Pedal] = parts.Unit(treadle.ahead(decay))
		if m.uses[block.Envelope] {
			m.Sweeps[block.Envelope] = m.envelope.tick(stride)
			m.envelope.listen(guitar[at : at+stride])
		}
		m.copySweeps(c)
	}
	m.treadle, m.swell = treadle, swell
	return n, at
}

// copySweeps goes one at a time: a wide load of what was just stored in pieces would stall.
func (m *Motion) copySweeps(c *block.Cue) {
	c.Sweep[0], c.Sweep[1], c.Sweep[2], c.Sweep[3] = m.Sweeps[0], m.Sweeps[1], m.Sweeps[2], m.Sweeps[3]
}

// tick works out where each source will stand at the next. The envelope and the
// voice cannot be foreseen, and give where they stand now.
func (m *Motion) tick(stride int, voice []float32, at int) {
	elapsed := m.span - m.left
	m.treadle, m.swell = m.treadle.after(m.glide[elapsed]), m.swell.after(m.glide[elapsed])
	m.volumeIn.Advance(elapsed)
	if m.uses[block.LFO] {
		m.lfo.advance(elapsed, &m.catchUp)
		m.lfo.glide(stride)
	}
	if m.moved {
		m.follow()
	}
	if m.left == 0 {
		m.left = m.stride
	}
	m.span = m.left
	m.Sweeps[block.Pedal] = parts.Unit(m.treadle.ahead(m.glide[m.span]))
	if m.uses[block.Envelope] {
		m.Sweeps[block.Envelope] = m.envelope.tick(stride)
	}
	if m.uses[block.LFO] {
		m.Sweeps[block.LFO] = m.lfo.sweep(m.span, &m.catchUp)
	}
	if m.uses[block.Voice] {
		if m.Sweeps[block.Voice] = 0; at < len(voice) && voice[at] > 0 {
			m.Sweeps[block.Voice] = parts.Unit(float64(voice[at]))
		}
	}
}

func (m *Motion) follow() {
	m.moved = false
	m.treadle, m.swell = m.treadle.towards(m.Foot.Position), m.swell.towards(m.Foot.swell())
	m.volumeIn.On = m.Foot.Volume
	if m.uses[block.LFO] {
		m.lfo.setTempo(m.Foot.Tempo, m.rate)
	}
	if m.marks != m.Foot.Marks {
		m.marks = m.Foot.Marks
		m.lfo.align(m.Foot.Beat)
	}
}

// perFrame[n] is 1/n.
var perFrame = func() (table [longestStride + 1]float64) {
	for n := 1; n < len(table); n++ {
		table[n] = 1 / float64(n)
	}
	return table
}()
