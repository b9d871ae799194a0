package parts

// Fade moves between off and on in a fixed number of frames. It follows an S
// curve, whose slope has no corner to click, and can turn round half way.
type Fade struct {
	On         bool // where it is heading
	at, length int
}

// NewFade is at rest, on or off.
func NewFade(ms, rate float64, on bool) Fade {
	f := Fade{length: max(int(ms*rate/1000), 1)}
	f.Jump(on)
	return f
}

// Jump goes to an end at once.
func (f *Fade) Jump(on bool) {
	if f.On, f.at = on, 0; on {
		f.at = f.length
	}
}

// Rise starts from off, and heads for on.
func (f *Fade) Rise() { f.On, f.at = true, 0 }

// FullyOn reports whether it rests at on.
func (f *Fade) FullyOn() bool { return f.On && f.at == f.length }

// FullyOff reports whether it rests at off.
func (f *Fade) FullyOff() bool { return !f.On && f.at == 0 }

// Left is the frames until the fade ends.
func (f *Fade) Left() int {
	if f.On {
		return f.length - f.at
	}
	return f.at
}

func (f *Fade) after(frames int) int {
	if f.On {
		return min(f.at+frames, f.length)
	}
	return max(f.at-frames, 0)
}

// Advance moves on by some frames.
func (f *Fade) Advance(frames int) { f.at = f.after(frames) }

// Ahead is the fade's weight, 0 to 1, some frames from now.
func (f *Fade) Ahead(frames int) float64 {
	t := float64(f.after(frames)) / float64(f.length)
	return t * t * (3 - 2*t)
}

// Blend leaves in on the crossfade from off, and advances. A nil off is silence,
// and one with a single channel serves for all. Once the fade has ended, the side
// that it ended on passes bit for bit.
func (f *Fade) Blend(on, off [][]float32) {
	frames := len(on[0])
	moving := min(frames, f.Left())
	for c, out := range on {
		var other []float32
		if off != nil {
			other = off[min(c, len(off)-1)]
		}
		for i := range moving {
			var from float32
			if other != nil {
				from = other[i]
			}
			out[i] = float32(float64(from) + f.Ahead(i)*(float64(out[i])-float64(from)))
		}
		switch {
		case f.On:
		case other == nil:
			clear(out[moving:])
		default:
			copy(out[moving:], other[moving:])
		}
	}
	f.Advance(frames)
}
