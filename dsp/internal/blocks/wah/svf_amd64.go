package wah

import "treadle/dsp/internal/parts"

// group is the frames that the vector loop takes at once.
const group = 8

// svfGroups is each with svf, for aims that are all whole groups. It keeps all three
// known terms of the next v in rv.
//
//go:noescape
func svfGroups(f *pole, aims []aim, samples []float32)

// filter counts groups from each tick. One that a buffer cuts is played again from its
// start, so that every frame is rounded alike whatever the buffer size.
type filter struct {
	pole
	begun [group]float32
	held  int
}

func (f *filter) play(aims []aim, samples []float32) {
	cut := f.held
	for i := range aims {
		cut |= aims[i].to & (group - 1)
	}
	switch {
	case !parts.Vectors:
		f.each(aims, samples, svf)
	case cut == 0:
		svfGroups(&f.pole, aims, samples)
	default:
		f.playCut(aims, samples)
	}
}

func (f *filter) playCut(aims []aim, samples []float32) {
	from, whole := 0, [...]aim{{to: group}}
	for i := range aims {
		a := &aims[i]
		if a.perFrame > 0 {
			svf(&f.pole, f.begun[:f.held])
			f.rv, f.qs1, f.x, f.held = f.rv-f.qs1-f.x, 0, 0, 0
			f.turn(a)
		}
		for from < a.to {
			count := copy(f.begun[f.held:], samples[from:a.to])
			after, out := f.pole, f.begun
			svfGroups(&after, whole[:], out[:])
			from += copy(samples[from:], out[f.held:][:count])
			if f.held += count; f.held == group {
				f.pole, f.held = after, 0
			}
		}
	}
}
