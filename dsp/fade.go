package dsp

// fade moves between off and on in a fixed number of frames. It follows an S
// curve, whose slope has no corner to click, and can turn round half way.
type fade struct {
	at, length int
	on         bool
}

func newFade(ms, rate float64, on bool) fade {
	f := fade{length: int(ms * rate / 1000)}
	f.jump(on)
	return f
}

func (f *fade) jump(on bool) {
	if f.on, f.at = on, 0; on {
		f.at = f.length
	}
}

func (f *fade) fullyOn() bool  { return f.on && f.at == f.length }
func (f *fade) fullyOff() bool { return !f.on && f.at == 0 }

// left is the frames until the fade ends.
func (f *fade) left() int {
	if f.on {
		return f.length - f.at
	}
	return f.at
}

func (f *fade) after(frames int) int {
	if f.on {
		return min(f.at+frames, f.length)
	}
	return max(f.at-frames, 0)
}

func (f *fade) advance(frames int) { f.at = f.after(frames) }

// ahead is the fade's weight, 0 to 1, some frames from now.
func (f *fade) ahead(frames int) float64 {
	t := float64(f.after(frames)) / float64(f.length)
	return t * t * (3 - 2*t)
}

// blend leaves in on the crossfade from off, and advances. A nil off is silence.
// Once the fade has ended, the side that it ended on passes bit for bit.
func (f *fade) blend(on, off [][]float32) {
	frames := len(on[0])
	moving := min(frames, f.left())
	for c, out := range on {
		for i := range moving {
			var from float32
			if off != nil {
				from = off[c][i]
			}
			out[i] = float32(float64(from) + f.ahead(i)*(float64(out[i])-float64(from)))
		}
		switch {
		case f.on:
		case off == nil:
			clear(out[moving:])
		default:
			copy(out[moving:], off[c][moving:])
		}
	}
	f.advance(frames)
}
