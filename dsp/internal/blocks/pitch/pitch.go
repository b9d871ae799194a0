// Package pitch shifts the guitar, chords and all, by reading a delay line faster or slower
// than it is written. When the head runs out of room it is spliced to the place that is most
// like where it was, so the wave carries on in step and stays in tune.
package pitch

import (
	"math"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

const (
	// A splice jumps at least a cycle of a low D, and at most far enough for a low fifth to come round.
	shortestJumpMS, longestJumpMS = 7, 27
	// A splice lasts fadeMS, or for a wide shift until the head has gained roomMS.
	fadeMS, roomMS = 8, 6
	// quickFadeMS is the splice to a new note.
	quickFadeMS = 2
	// usualDelayMS is about how far behind the head is, on a guitar. It varies from 0 to 33.
	usualDelayMS = 12
	// nearest is the fewest frames behind at which the line can be read.
	nearest = 3
)

type settings struct{ semitones, mix float64 }

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name: "pitch", Help: "A pitch shifter: an octave, a drop tuning, or a bend for the treadle",
	Knobs: func(s *settings) []block.Knob {
		return []block.Knob{
			block.Number("semitones", &s.semitones, -24, 24, 12, "", "The shift; 12 is an octave up"),
			block.Number("mix", &s.mix, 0, 1, 1, "", "0 is dry, 1 is all shifted"),
		}
	},
	New: func(_ *settings, f block.Format) block.Block[settings] {
		ms := f.Rate / 1000
		return &pitch{
			ms: ms, ratio: parts.NewGlide(f.Rate), mix: parts.NewGlide(f.Rate),
			line: parts.NewLine(int((2*longestJumpMS + 2*roomMS + likeMS) * ms)), ear: newEar(f.Rate),
		}
	},
})

type pitch struct {
	ms         float64 // frames in one
	ratio, mix parts.Glide
	line       parts.Line
	ear        ear
	head, old  float64 // frames behind
	faded      float64 // how far the splice from old has come, 0 to 1
	fadeStep   float64
}

func (p *pitch) Set(s *settings) {
	p.ratio.To(math.Exp2(s.semitones / 12))
	p.mix.To(s.mix)
}

func (p *pitch) Reset() {
	p.ratio.Arrive()
	p.mix.Arrive()
	p.line.Clear()
	p.ear.clear()
	p.head, p.faded = nearest, 1
}

func (p *pitch) Delay() int { return int(usualDelayMS * p.ms) }

func (p *pitch) Process(r *block.Run) {
	samples := r.Audio[0]
	for i, x := range samples {
		p.line.Write(x)
		gain := p.ratio.Next() - 1
		if p.ear.hear(x) && p.faded >= 1 {
			p.steer(gain)
		}
		p.head = behind(p.head - gain)
		y := p.line.Cubic(p.head)
		if p.faded < 1 {
			p.old = behind(p.old - gain)
			t := p.faded
			y += float32(1-t*t*(3-2*t)) * (p.line.Cubic(p.old) - y)
			p.faded += p.fadeStep
		}
		samples[i] = x + float32(p.mix.Next())*(y-x)
	}
}

func behind(frames float64) float64 {
	if frames < nearest {
		return nearest
	}
	return frames
}

// steer starts a splice if one is due. gain is the frames that the head gains on the input in each.
func (p *pitch) steer(gain float64) {
	fade := fadeMS * p.ms
	if gain*fade > roomMS*p.ms {
		fade = roomMS * p.ms / gain
	}
	// room lets the head finish a splice, which is looked at only once in each of the ear's steps.
	room := nearest + max(gain, 0)*(fade+float64(p.ear.every))
	shortest, longest := shortestJumpMS*p.ms, longestJumpMS*p.ms
	switch {
	case p.ear.attacked() && p.head > 2*room+2*p.ms:
		// Nothing of the old note need be kept in step, so the new one speaks at once.
		p.splice(2*room, min(fade, quickFadeMS*p.ms))
	case gain > 0 && p.head < room:
		p.splice(p.head+p.ear.bestJump(&p.line, p.head, shortest, longest), fade)
	case gain < 0 && p.head > nearest+longest:
		p.splice(p.head+p.ear.bestJump(&p.line, p.head, -longest, -shortest), fade)
	case gain == 0 && p.head > nearest+2*shortest:
		// With the treadle back at the heel, the delay that the bend left is given back.
		p.splice(p.head+p.ear.bestJump(&p.line, p.head, nearest-p.head, -shortest), fade)
	}
}

func (p *pitch) splice(to, frames float64) {
	p.old, p.head, p.faded, p.fadeStep = p.head, behind(to), 0, 1/frames
}

// Meter is the shift in semitones.
func (p *pitch) Meter() block.Meter {
	return block.Meter{Value: float32(12 * math.Log2(p.ratio.Now()))}
}
