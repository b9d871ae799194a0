package wav

import "treadle/board/internal/resample"

// Mono reads a file as one channel at a chosen rate. Its first frame is the
// file's first instant: resampling adds no delay.
type Mono struct {
	file      *Reader
	planes    [][]float32
	converter *resample.Converter
	out       [1][]float32
}

// NewMono takes the mean of r's channels and resamples it to rate, in Hz.
func NewMono(r *Reader, rate int) *Mono {
	const block = 1024
	m := &Mono{file: r, planes: make([][]float32, r.format.Channels)}
	for c := range m.planes {
		m.planes[c] = make([]float32, block)
	}
	m.converter = resample.New(m.mix, 1, r.format.Rate, rate)
	return m
}

// Read fills dst unless the file ends first. After the last frame it returns
// 0 and io.EOF.
func (m *Mono) Read(dst []float32) (int, error) {
	m.out[0] = dst
	return m.converter.Read(m.out[:])
}

func (m *Mono) mix(out [][]float32) (int, error) {
	for c, plane := range m.planes {
		m.planes[c] = plane[:min(cap(plane), len(out[0]))]
	}
	n, err := m.file.Read(m.planes)
	sum := out[0][:n]
	clear(sum)
	share := 1 / float32(len(m.planes))
	for _, plane := range m.planes {
		for i := range sum {
			sum[i] += share * plane[i]
		}
	}
	return n, err
}
