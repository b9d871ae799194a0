package dsp

// lane plays one patch, from the input gain to the output level. A chain has
// two, and crossfades from one to the other when the sound changes.
type lane struct {
	motion       motion
	wah          wah
	mods         []mod
	volumes      []ramp
	wahIn, modIn fade
	onset        fade // eases the input into clean filters, whose delay lines would otherwise start with a step
	gained, dry  planes
	loudest      []float32
	cues         []cue
	patch        Patch
}

func newLane(rate float64, channels int) *lane {
	l := &lane{
		motion:  motion{volumeIn: newFade(crossfadeMS, rate, false)},
		wah:     newWah(rate, channels),
		mods:    make([]mod, channels),
		volumes: make([]ramp, channels),
		wahIn:   newFade(crossfadeMS, rate, true),
		modIn:   newFade(crossfadeMS, rate, true),
		onset:   newFade(4, rate, true),
		gained:  newPlanes(channels),
		dry:     newPlanes(channels),
		loudest: make([]float32, chunk),
		cues:    make([]cue, chunk/2+2), // the shortest stride is 2, and both ends may be cut
	}
	for i := range l.mods {
		l.mods[i].flanger = newFlanger(rate)
	}
	return l
}

// play hands the lane the foot.
func (l *lane) play(foot *Foot) {
	l.motion.foot, l.motion.moved = *foot, true
	out := foot.Volume || foot.Resting
	l.wahIn.on = !out || l.patch.wah.source != fromPedal
	l.modIn.on = !out || l.patch.mod.source != fromPedal
}

// begin starts the stream, with everything at rest where the foot has it.
func (l *lane) begin(p *Patch, foot *Foot) {
	l.patch = *p
	l.play(foot)
	l.motion.place()
	l.tune(nil, nil, nil)
}

// takeOver starts the lane beside the one that is playing. With clean false, a
// filter of the same model goes on ringing, so that turning a knob is seamless.
func (l *lane) takeOver(old *lane, p *Patch, clean bool, voice []float32) {
	l.patch, l.motion = *p, old.motion
	l.play(&old.motion.foot)
	switch {
	case !old.patch.uses(fromEnvelope):
		l.motion.envelope = envelope{}
	case p.envelope.butterworth != old.patch.envelope.butterworth:
		l.motion.envelope = steadyEnvelope(old.motion.envelope.level)
	}
	var ringing *wah
	var mods []mod
	if !clean && old.patch.wah.source != fromNothing && p.wah.settings.Model == old.patch.wah.settings.Model {
		ringing = &old.wah
	}
	if !clean && p.mod.effect == old.patch.mod.effect {
		mods = old.mods
	}
	l.tune(ringing, mods, voice)
	if p.wah.source == old.patch.wah.source {
		l.wahIn.at = old.wahIn.at
	}
	if p.mod.source == old.patch.mod.source {
		l.modIn.at = old.modIn.at
	}
	l.onset.jump(mods != nil && (ringing != nil || p.wah.source == fromNothing))
	l.onset.on = true
}

// tune puts every block on its control, with no ramp.
func (l *lane) tune(ringing *wah, mods []mod, voice []float32) {
	p, m := &l.patch, &l.motion
	l.wahIn.jump(l.wahIn.on)
	l.modIn.jump(l.modIn.on)
	m.shown = m.sweep(p, p.wah.source, voice, 0)
	l.wah.start(&p.wah, m.shown, ringing)
	control := p.mod.control(m.sweep(p, p.mod.source, voice, 0))
	for i := range l.mods {
		var from *mod
		if mods != nil {
			from = &mods[i]
		}
		l.mods[i].start(control, from)
		l.volumes[i] = restingRamp(m.volume(p))
	}
}

// process plays at most a chunk. A block that is out keeps running unheard, so
// that it comes back with no stale state.
func (l *lane) process(in, out [][]float32, voice []float32) {
	p := &l.patch
	if p.inGain != 1 || !l.onset.fullyOn() {
		in = l.gained.scaled(in, p.inGain)
		l.onset.blend(in, nil)
	}
	guitar := in[0]
	if len(in) > 1 && p.uses(fromEnvelope) {
		guitar = loudest(in, l.loudest)
	}
	cues, unity := l.motion.plan(p, l.cues, guitar, voice)

	if p.wah.source == fromNothing {
		for c := range out {
			copy(out[c], in[c])
		}
	} else if l.wah.process(&p.wah, cues, in, out); !l.wahIn.fullyOn() {
		l.wahIn.blend(out, in)
	}
	if p.mod.source != fromNothing {
		l.modulate(cues, out)
	}
	if !unity || l.volumes[0] != restingRamp(1) {
		l.swell(cues, out)
	}
	if p.outGain != 1 {
		planes(out).scaled(out, p.outGain)
	}
}

func (l *lane) modulate(cues []cue, out [][]float32) {
	for c, dry := range l.dry.cut(len(out[0])) {
		copy(dry, out[c])
		l.mods[c].process(&l.patch.mod, cues, out[c])
	}
	l.modIn.blend(out, l.dry)
}

func (l *lane) swell(cues []cue, out [][]float32) {
	for channel, samples := range out {
		volume := &l.volumes[channel]
		for i := range cues {
			c := &cues[i]
			if c.tick() {
				volume.aim(c.volume, c.perFrame)
			}
			volume.scale(samples[c.from:c.to])
		}
	}
}
