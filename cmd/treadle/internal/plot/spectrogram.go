package plot

import (
	"image"
	"image/color"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"
)

const (
	rows    = 300 // of frequency, and a spectrogram's height in pixels
	depthDB = 80  // from the loudest colour to the quietest
	// perColumn bounds the work on a long recording, which is sampled.
	perColumn = 8
)

// spectrogram is a timeline's power by column and row.
type spectrogram struct {
	hz          axis
	edges       [rows + 1]float64 // of the rows, in bins
	fft         *fourier.FFT
	ring, taper []float64
	next        int   // in ring
	wait        int64 // frames until the next transform
	shortestHop int64
	frame       []float64
	bins        []complex128
	power       [columns][rows]float32 // summed over count transforms
	count       [columns]int
}

func newSpectrogram(rate int, hz axis) *spectrogram {
	size := 1 << bits.Len(uint(max(rate/30, 16))) // 33 to 67 ms
	hz.max = min(hz.max, float64(rate)/2)
	s := &spectrogram{
		hz: hz, fft: fourier.NewFFT(size), shortestHop: int64(max(rate/250, 1)),
		ring: make([]float64, size), taper: window.NewValues(window.Hann, size),
		frame: make([]float64, size), bins: make([]complex128, size/2+1),
	}
	for row := range s.edges {
		s.edges[row] = hz.value(float64(row)/rows) * float64(size) / float64(rate)
	}
	return s
}

// add takes sound that starts at frame at, when a column is span frames long.
func (s *spectrogram) add(sound []float32, at, span int64) {
	for i, x := range sound {
		s.ring[s.next] = 0
		if finite(float64(x)) {
			s.ring[s.next] = float64(min(max(x, -1e6), 1e6))
		}
		s.next = (s.next + 1) & (len(s.ring) - 1)
		centre := at + int64(i-len(s.ring)/2)
		if s.wait--; s.wait <= 0 && centre >= 0 {
			s.transform(int(centre / span))
			s.wait = max(s.shortestHop, span/perColumn)
		}
	}
}

func (s *spectrogram) transform(column int) {
	for i, weight := range s.taper {
		// Scaled so that a full-scale sine reads 0 dB.
		s.frame[i] = s.ring[(s.next+i)&(len(s.ring)-1)] * weight * 4 / float64(len(s.ring))
	}
	s.fft.Coefficients(s.bins, s.frame)
	power := func(bin int) float64 {
		c := s.bins[min(bin, len(s.bins)-1)]
		return real(c)*real(c) + imag(c)*imag(c)
	}
	for row := range rows {
		// A row narrower than a bin is interpolated; a wider one shows its peak.
		bin, part := math.Modf((s.edges[row] + s.edges[row+1]) / 2)
		peak := (1-part)*power(int(bin)) + part*power(int(bin)+1)
		for bin := math.Ceil(s.edges[row]); bin < s.edges[row+1]; bin++ {
			peak = max(peak, power(int(bin)))
		}
		s.power[column][row] += float32(peak)
	}
	s.count[column]++
}

func (s *spectrogram) halve() {
	for column := range columns / 2 {
		for row := range rows {
			s.power[column][row] = s.power[2*column][row] + s.power[2*column+1][row]
		}
		s.count[column] = s.count[2*column] + s.count[2*column+1]
	}
	clear(s.power[columns/2:])
	clear(s.count[columns/2:])
}

// topDB is the loudest level, rounded up to tens.
func (s *spectrogram) topDB() float64 {
	loudest := float32(1e-6)
	for column, count := range s.count {
		for _, power := range &s.power[column] {
			loudest = max(loudest, power/float32(max(count, 1)))
		}
	}
	return 10 * math.Ceil(math.Log10(float64(loudest)))
}

// drawSpectrogram fills the page's panel i, which is rows high.
func (t *timeline) drawSpectrogram(p *page, i int, name string) panel {
	s := t.spectrum
	graph := p.panel(i, name, s.hz)
	box, top := graph.box, s.topDB()
	level := axis{min: top - depthDB, max: top}
	for pixel := range box.Dx() {
		first, last := t.under(pixel, box.Dx())
		for first > 0 && s.count[first] == 0 {
			first-- // a short recording has more columns than transforms
		}
		for row := range rows {
			power, count := 0.0, 0
			for column := first; column <= last; column++ {
				power, count = power+float64(s.power[column][row]), count+s.count[column]
			}
			p.SetRGBA(box.Min.X+pixel, box.Max.Y-1-row, heat(level.share(10*math.Log10(power/float64(max(count, 1))))))
		}
	}

	key := panel{p, image.Rect(box.Max.X+12, box.Min.Y, box.Max.X+26, box.Max.Y), level}
	for row := range rows {
		p.fill(image.Rect(key.box.Min.X, box.Max.Y-1-row, key.box.Max.X, box.Max.Y-row), heat(float64(row)/rows))
	}
	for _, v := range level.ticks(4) {
		p.text(tickLabel(v), key.box.Max.X+5, key.row(v), alignLeft, ink)
	}
	p.upright("Level (dBFS)", pageWidth-18, (box.Min.Y+box.Max.Y)/2)
	return graph
}

// heat runs from black at 0 through purple and orange to pale yellow at 1.
func heat(share float64) color.RGBA {
	stops := [...][3]float64{{4, 4, 14}, {48, 18, 92}, {132, 36, 112}, {212, 72, 66}, {248, 156, 40}, {252, 250, 190}}
	whole, part := math.Modf(min(max(share, 0), 0.9999) * float64(len(stops)-1))
	from, to := stops[int(whole)], stops[int(whole)+1]
	blend := func(i int) uint8 { return uint8(from[i] + part*(to[i]-from[i])) }
	return color.RGBA{blend(0), blend(1), blend(2), 0xff}
}
