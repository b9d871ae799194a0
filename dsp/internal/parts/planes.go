package parts

// Planes is scratch space: a Chunk for each channel.
type Planes [][]float32

// NewPlanes makes room for some channels.
func NewPlanes(channels int) Planes {
	p := make(Planes, channels)
	for i := range p {
		p[i] = make([]float32, Chunk)
	}
	return p
}

// Copy returns a copy of in. Any further channels of p lie in its spare capacity,
// cut to the same length.
func (p Planes) Copy(in [][]float32) [][]float32 {
	for c := range p {
		if p[c] = p[c][:len(in[0])]; c < len(in) {
			copy(p[c], in[c])
		}
	}
	return p[:len(in)]
}

// Loudest returns, for each frame, the sample of the channel that is loudest:
// in[0] itself if there is no other, and otherwise in scratch.
func Loudest(in [][]float32, scratch []float32) []float32 {
	if len(in) == 1 {
		return in[0]
	}
	out := scratch[:copy(scratch, in[0])]
	for _, channel := range in[1:] {
		for i, x := range channel {
			if x*x > out[i]*out[i] {
				out[i] = x
			}
		}
	}
	return out
}
