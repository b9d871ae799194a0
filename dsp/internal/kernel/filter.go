package kernel

// DotGroup divides the number of taps that Dot takes.
const DotGroup = 8

// Dot returns the sum of each tap times the sample of x in the same place.
func Dot(taps, x []float32) float32 {
	if vectors {
		return dotVectors(&taps[0], &x[:len(taps)][0], len(taps))
	}
	return dot(taps, x)
}

func dot(taps, x []float32) float32 {
	var a, b, c, d float32
	for i := 0; i < len(taps); i += 4 {
		h, x := (*[4]float32)(taps[i:]), (*[4]float32)(x[i:])
		a, b, c, d = a+h[0]*x[0], b+h[1]*x[1], c+h[2]*x[2], d+h[3]*x[3]
	}
	return a + b + c + d
}

// FilterGroup is the most frames that Filter computes at once, and divides
// the number of its taps.
const FilterGroup = 32

// Filter sets out[t] to base[t] + Dot(taps, x[t:]) for so many frames, at least
// one. It may go on to the end of a FilterGroup, for which all need the room.
func Filter(out, base, taps, x []float32, frames int) {
	room := (frames + FilterGroup - 1) / FilterGroup * FilterGroup
	_, _, _ = out[room-1], base[room-1], x[room+len(taps)-2]
	if vectors {
		filterVectors(&out[0], &base[0], &taps[0], &x[0], len(taps), frames)
		return
	}
	filter(out, base, taps, x, frames)
}

func filter(out, base, taps, x []float32, frames int) {
	for t := range frames {
		out[t] = base[t] + dot(taps, x[t:])
	}
}
