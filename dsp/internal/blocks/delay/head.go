package delay

import "math"

// A tape's wow and flutter, which together move the pitch by up to 7 cents.
const (
	wowHz, wowMS         = 0.7, 0.55
	flutterHz, flutterMS = 6.3, 0.04
	// wobbleMS is more than both.
	wobbleMS = 1
	// glideMS is the time constant of a change of time, which bends the pitch as it goes.
	glideMS = 120
)

// head is where an analogue line or a tape is read.
type head struct {
	place, speed float64 // in frames ago, and its change in a frame
	pull         float64
	wow, flutter wobble
}

// wobble is a sine, turned a little in each frame.
type wobble struct{ sin, cos, turn, depth float64 }

func (w *wobble) next() float64 {
	w.sin += w.turn * w.cos
	w.cos -= w.turn * w.sin
	return w.sin
}

func newHead(s style, rate float64) head {
	h := head{pull: 1000 / (glideMS * rate)}
	if s == tape {
		h.wow = wobble{turn: 2 * math.Pi * wowHz / rate, depth: wowMS * rate / 1000}
		h.flutter = wobble{turn: 2 * math.Pi * flutterHz / rate, depth: flutterMS * rate / 1000}
	}
	return h
}

func (h *head) rest(frames int) {
	h.place, h.speed = float64(frames), 0
	h.wow.sin, h.wow.cos, h.flutter.sin, h.flutter.cos = 0, h.wow.depth, 0, h.flutter.depth
}

// next moves towards a time without overshooting, and never more than an octave off pitch.
func (h *head) next(frames int) float64 {
	if miss := float64(frames) - h.place; miss*miss > 1e-8 {
		wanted := miss * h.pull
		if wanted > 0.5 {
			wanted = 0.5
		} else if wanted < -1 {
			wanted = -1
		}
		h.speed += 8 * h.pull * (wanted - h.speed)
		h.place += h.speed
	} else {
		h.speed = 0
	}
	return h.place + h.wow.next() + h.flutter.next()
}
