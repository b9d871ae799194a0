package pedalboard

import (
	"treadle/dsp/internal/block"
	"treadle/dsp/internal/motion"
	"treadle/dsp/internal/parts"
	"treadle/dsp/internal/slot"
)

// dipMS is each half of the dip that hides a change of order.
const dipMS = 9

// row is the blocks, and the calling of them in order. It knows nothing of any one
// of them, and belongs to the audio thread.
type row struct {
	players   []block.Processor // those that are awake, in order
	run       block.Run
	motion    *motion.Motion
	busy      bool // something changes on the grid, so runs must end on it
	unsettled bool // a slot was fading or ringing when last looked at
	listens   bool
	dip       parts.Fade

	patch     Patch
	next      Patch // waiting for a crossfade or a dip, unless its settings are nil
	nextClean bool
	held      uint64 // the frame until which a crossfade is in hand
	fadeFor   uint64
	turns     turns
	woken     [blockCount]bool
	slots     [blockCount]slot.Slot
	dials     [sectionCount]block.Dial // of the sections that are not blocks
	room      [blockCount]block.Processor
	loudest   []float32
}

func (r *row) init(rate float64, channels int) {
	r.motion, r.dip, r.loudest = motion.New(rate), parts.NewFade(dipMS, rate, true), make([]float32, parts.Chunk)
	r.fadeFor = uint64(parts.ChangeMS * rate / 1000)
	bench := slot.NewBench(channels)
	for i := range r.slots {
		r.slots[i].Init(bench, rate)
	}
	for t, dial := range r.motion.Dials() {
		r.dials[sectionOf(t)] = dial
	}
}

// begin starts the stream, with everything at rest where the foot has it.
func (r *row) begin() {
	r.motion.Place()
	r.takeNext(slot.AtOnce)
}

// offer takes the next patch if nothing stands in its way, and otherwise clears the way.
func (r *row) offer() {
	r.busy = true
	switch {
	case r.run.Frame < r.held:
	case !r.dip.FullyOff() && r.reorders(&r.next.order):
		r.dip.On = false
	case r.nextClean:
		r.takeNext(slot.Clean)
	default:
		r.takeNext(slot.Glide)
	}
}

// reorders reports whether two blocks that can be heard would change places.
func (r *row) reorders(next *order) bool {
	at := 0
	for _, i := range next {
		if !r.slots[i].Awake() {
			continue
		}
		for !r.slots[r.patch.order[at]].Awake() {
			at++
		}
		if at++; r.patch.order[at-1] != i {
			return true
		}
	}
	return false
}

func (r *row) takeNext(how slot.Manner) {
	r.patch, r.next.settings, r.nextClean, r.dip.On = r.next, nil, false, true
	r.turns.follow(&r.patch.assigns, r.motion)
	for i := blockCount; i < firstAssign; i++ {
		r.dials[i].Set(r.patch.settings.of[i], r.turns.of(i))
	}
	r.motion.Use(r.patch.uses)
	r.workAll(how)
}

// move takes the foot. Lifting it from the wah is the one move that works a switch.
func (r *row) move(foot *Foot) {
	lifted := r.motion.Foot.Lifted()
	r.motion.Move(foot)
	if r.run.Tempo = foot.Tempo; foot.Lifted() != lifted && r.patch.settings != nil {
		r.workAll(slot.Glide)
	}
}

func (r *row) workAll(how slot.Manner) {
	r.turns.follow(&r.patch.assigns, r.motion)
	for i := range r.slots {
		r.work(i, how)
	}
	r.lineUp()
}

// work puts a block's switch where the patch and the foot have it.
func (r *row) work(i int, how slot.Manner) {
	pedal := r.patch.pedals[i]
	if r.patch.sources[i] == block.Pedal && r.motion.Foot.Lifted() || sections[i].Actions != nil && !r.woken[i] {
		pedal = nil
	}
	if r.slots[i].Switch(pedal, r.patch.settings.of[i], r.turns.of(i), how) {
		r.held = r.run.Frame + r.fadeFor
	}
}

// lineUp lists what is to be called, so that a block that is off costs nothing.
func (r *row) lineUp() {
	r.players, r.listens, r.unsettled = r.room[:0], false, false
	r.busy = r.patch.assigned || r.next.settings != nil
	for _, i := range r.patch.order {
		s := &r.slots[i]
		if !s.Awake() {
			continue
		}
		r.players = append(r.players, s.Player())
		r.listens = r.listens || sections[i].Listens
		r.unsettled = r.unsettled || !s.Steady()
		// A mono block on a stereo board changes unannounced, when another widens.
		r.busy = r.busy || r.unsettled || s.Sided()
	}
}

// onGrid makes the changes that wait for no input.
func (r *row) onGrid() {
	for i := range r.slots {
		if s := &r.slots[i]; !s.Steady() {
			s.Settle()
			r.unsettled = true
		}
	}
	if r.unsettled {
		r.lineUp()
	}
	if r.next.settings != nil {
		r.offer()
	}
	if !r.patch.assigned {
		return
	}
	r.turns.follow(&r.patch.assigns, r.motion)
	for i := range r.patch.assigns {
		switch p := r.patch.assigns[i].param; {
		case p == nil:
		case p.section < blockCount:
			r.slots[p.section].Set(r.patch.settings.of[p.section], r.turns.of(p.section))
		default:
			r.dials[p.section].Set(r.patch.settings.of[p.section], r.turns.of(p.section))
		}
	}
}

// process plays r.run in place. The sources listen between the input gain and the rest.
func (r *row) process(voice []float32) {
	run := &r.run
	r.players[0].Process(run)
	guitar := run.Audio[0]
	if len(run.Audio) > 1 {
		guitar = parts.Loudest(run.Audio, r.loudest)
	}
	r.motion.Plan(run, guitar, voice)
	if r.listens {
		run.Guitar = r.loudest[:copy(r.loudest, guitar)]
	}
	dipping := !r.dip.FullyOn()
	if dipping {
		// Dipping the input as well keeps the change out of a delay's repeats.
		before := r.dip
		before.Blend(run.Audio, nil)
	}
	for _, p := range r.players[1:] {
		p.Process(run)
	}
	if dipping {
		r.dip.Blend(run.Audio, nil)
	}
	run.Frame += uint64(len(guitar))
}
