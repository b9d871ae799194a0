package pitch

import (
	"math"

	"treadle/dsp/internal/parts"
)

const (
	// earRate is enough for the partials that carry a guitar's pitch.
	earRate = 6000
	// likeMS of the past is compared, to choose a splice.
	likeMS = 16
	// restMS passes between two attacks.
	restMS = 50
)

// ear keeps a coarse copy of the input, in which it finds splices and attacks.
type ear struct {
	every, age int       // frames to one of its steps, and since the last
	sum, peak  float32   // of this step
	past       []float32 // newest first from at; every step is stored twice, so that a window never wraps
	at, like   int

	held, before  float32 // the recent peak, and the same a few ms late
	fall, follow  float32
	rest, resting int
	attack        bool
}

func newEar(rate float64) ear {
	every := max(int(rate/earRate), 1)
	steps := rate / 1000 / float64(every) // in a ms
	return ear{
		every: every, past: make([]float32, 2*int((2*longestJumpMS+2*roomMS+likeMS)*steps)), like: int(likeMS*steps) &^ 3,
		fall: float32(math.Exp(-1 / (80 * steps))), follow: float32(1 / (4 * steps)), rest: int(restMS * steps),
	}
}

func (e *ear) clear() {
	clear(e.past)
	e.age, e.sum, e.peak, e.held, e.before, e.resting, e.attack = 0, 0, 0, 0, 0, 0, false
}

// hear takes a frame, and reports whether it ended a step.
func (e *ear) hear(x float32) bool {
	e.sum += x
	if size := parts.MagnitudeOf(x).Value(); size > e.peak {
		e.peak = size
	}
	if e.age++; e.age < e.every {
		return false
	}
	e.step()
	return true
}

func (e *ear) step() {
	half := len(e.past) / 2
	if e.at--; e.at < 0 {
		e.at = half - 1
	}
	e.past[e.at], e.past[e.at+half] = e.sum, e.sum
	// The floor of -80 dBFS keeps hiss from being a note.
	e.held = max(e.held*e.fall, e.peak, 1e-4)
	if e.resting = max(e.resting-1, 0); e.resting == 0 && e.peak > 1.7*e.before {
		e.attack, e.resting = true, e.rest
	}
	e.before += e.follow * (e.held - e.before)
	e.age, e.sum, e.peak = 0, 0, 0
}

// attacked reports whether a note has begun since it was last asked.
func (e *ear) attacked() bool {
	attack := e.attack
	e.attack = false
	return attack
}

// bestJump is the change of the head's place, from least to most frames, after which its
// past is most like its past now. It is found in the coarse copy, and then in the line.
func (e *ear) bestJump(line *parts.Line, head, least, most float64) float64 {
	past, here := e.past[e.at:], int(head)/e.every
	first, last := max(int(least)/e.every, 1-here), int(most)/e.every
	window := past[here:][:e.like]
	energy := parts.Dot(past[here+first:][:e.like], past[here+first:])
	best, bestScore := last, float32(0)
	for jump := first; jump <= last; jump++ {
		there := past[here+jump:]
		// Of two places that are as good, the one nearer to the input has less delay.
		if score := likeness(parts.Dot(window, there), energy) * (1 - 2e-4*float32(jump-first)); score > bestScore {
			best, bestScore = jump, score
		}
		energy += there[e.like]*there[e.like] - there[0]*there[0]
	}
	return e.refine(line, int(head), best*e.every)
}

func (e *ear) refine(line *parts.Line, head, jump int) float64 {
	score := func(jump int) float32 {
		var sum, energy float32
		for n := head; n < head+e.like*e.every; n += e.every - e.every/3 {
			there := line.Read(n + jump)
			sum, energy = sum+line.Read(n)*there, energy+there*there
		}
		return likeness(sum, energy)
	}
	// Climb to the nearest top, and fit a parabola to it.
	before, top, after := score(jump-1), score(jump), score(jump+1)
	for range e.every {
		if before > top && head+jump > nearest {
			jump, before, top, after = jump-1, score(jump-2), before, top
		} else if after > top {
			jump, before, top, after = jump+1, top, after, score(jump+2)
		}
	}
	if bend := before - 2*top + after; bend < 0 && top >= before && top >= after {
		return float64(jump) + float64((before-after)/(2*bend))
	}
	return float64(jump)
}

func likeness(product, energy float32) float32 {
	return product / float32(math.Sqrt(float64(max(energy, 0))+1e-12))
}
