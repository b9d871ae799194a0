package dsp

// planes is scratch space: a chunk for each channel.
type planes [][]float32

func newPlanes(channels int) planes {
	p := make(planes, channels)
	for i := range p {
		p[i] = make([]float32, chunk)
	}
	return p
}

func (p planes) cut(frames int) planes {
	for i := range p {
		p[i] = p[i][:frames]
	}
	return p
}

// scaled fills p with in times gain. in may be p.
func (p planes) scaled(in [][]float32, gain float32) planes {
	for c, channel := range in {
		out := p[c][:len(channel)]
		for i, x := range channel {
			out[i] = x * gain
		}
		p[c] = out
	}
	return p
}

// cleaned fills p with in, and silence for what is not audio.
func (p planes) cleaned(in [][]float32) planes {
	for c, out := range p.cut(len(in[0])) {
		for i, x := range in[c] {
			if out[i] = x; magnitudeOf(x) >= notAudio {
				out[i] = 0
			}
		}
	}
	return p
}
