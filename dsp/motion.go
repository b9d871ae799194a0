package dsp

// motion is everything that moves a filter or the volume, and the control clock
// that they share. It outlives a change of patch.
type motion struct {
	foot     Foot
	moved    bool // foot changed since the last tick
	marks    uint32
	treadle  glide
	swell    glide // the treadle as a volume, which starts at the toe
	volumeIn fade
	envelope envelope
	lfo      lfo
	shown    float64 // the sweep for meters
	span     int     // frames from the last tick to the next
	left     int     // and how many of them are still to come
}

// place puts the treadle and the mode where the foot has them, with no glide.
func (m *motion) place() {
	m.treadle, m.swell = glide{target: m.foot.Position}, glide{target: m.foot.swell()}
	m.volumeIn.jump(m.foot.Volume)
	m.marks = m.foot.Marks
}

func (f *Foot) swell() float64 {
	if !f.Placed {
		return 1
	}
	return f.Position
}

// plan cuts a chunk into cues. A move of the foot brings a tick forward, so that
// it acts at its own frame. The volume is unity throughout if unity is true.
func (m *motion) plan(p *Patch, cues []cue, guitar, voice []float32) (planned []cue, unity bool) {
	listens, oscillates := p.uses(fromEnvelope), p.uses(fromLFO)
	n, unity := 0, true
	for at := 0; at < len(guitar); n++ {
		c := &cues[n]
		c.perFrame = 0
		if m.left == 0 || m.moved {
			elapsed := m.span - m.left
			m.treadle.advance(p.glide[elapsed])
			m.swell.advance(p.glide[elapsed])
			m.volumeIn.advance(elapsed)
			if oscillates {
				m.lfo.advance(&p.lfo, elapsed)
			}
			if listens {
				m.envelope.settle()
			}
			if m.moved {
				m.follow(p)
			}
			if m.left == 0 {
				m.left = p.stride
			}
			m.span = m.left
			c.perFrame = perFrame[m.span]
			// The two common sources are spelled out to save a call.
			switch p.wah.source {
			case fromPedal:
				c.sweep = m.treadle.ahead(p.glide[m.span])
			case fromEnvelope:
				c.sweep = m.envelope.sweep(&p.envelope)
			default:
				c.sweep = m.sweep(p, p.wah.source, voice, at)
			}
			m.shown = c.sweep
			if p.mod.source != fromNothing {
				sweep := m.sweep(p, p.mod.source, voice, at)
				if c.mod = p.mod.control(sweep); p.wah.source == fromNothing {
					m.shown = sweep
				}
			}
			if c.volume = 1; !m.volumeIn.fullyOff() {
				c.volume, unity = m.volume(p), false
			}
		}
		run := min(m.left, len(guitar)-at)
		c.from, c.to = at, at+run
		if listens {
			m.envelope.listen(&p.envelope, guitar[c.from:c.to])
		}
		m.left -= run
		at += run
	}
	return cues[:n], unity
}

func (m *motion) follow(p *Patch) {
	m.moved = false
	m.treadle.moveTo(m.foot.Position)
	m.swell.moveTo(m.foot.swell())
	m.volumeIn.on = m.foot.Volume
	m.lfo.setTempo(&p.lfo, m.foot.Tempo)
	if m.marks != m.foot.Marks && p.lfo.synced != 0 {
		m.lfo.align(&p.lfo, m.foot.Beat)
	}
	m.marks = m.foot.Marks
}

// sweep is where a source will stand at the next tick. The envelope and the
// voice cannot be foreseen, and give where they stand now.
func (m *motion) sweep(p *Patch, from source, voice []float32, at int) float64 {
	switch from {
	case fromEnvelope:
		return m.envelope.sweep(&p.envelope)
	case fromLFO:
		return m.lfo.sweep(&p.lfo, m.span)
	case fromVoice:
		if at < len(voice) && voice[at] > 0 {
			return unit(float64(voice[at]))
		}
		return 0
	default:
		return unit(m.treadle.ahead(p.glide[m.span]))
	}
}

// volume is the gain at the next tick.
func (m *motion) volume(p *Patch) float64 {
	weight := m.volumeIn.ahead(m.span)
	return 1 - weight + weight*p.volume(unit(m.swell.ahead(p.glide[m.span])))
}
