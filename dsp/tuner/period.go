package tuner

import "gonum.org/v1/gonum/dsp/fourier"

const (
	periodFFT = 2048
	// finer is how many lags are tried for each sample. The top notes' period is
	// six samples, and whole lags would step over its peak.
	finer = 2

	clarity  = 0.85 // the least likeness between one period and the next
	nearBest = 0.95 // the shortest period this close to the best one wins
)

// period finds the waveform's period from its normalised square difference
// (McLeod and Wyvill, "A smarter way to find pitch", 2005).
type period struct {
	rate             float64
	window, longest  int // samples
	forward, inverse *fourier.FFT
	padded, likeness []float64
	spectrum         []complex128
}

func newPeriod(rate float64) period {
	longest := int(rate / lowestHz)
	return period{
		rate:     rate,
		window:   min(int(0.15*rate), periodFFT-longest-2),
		longest:  longest,
		forward:  fourier.NewFFT(periodFFT),
		inverse:  fourier.NewFFT(finer * periodFFT),
		padded:   make([]float64, periodFFT),
		likeness: make([]float64, finer*periodFFT),
		spectrum: make([]complex128, finer*periodFFT/2+1),
	}
}

// find returns the pitch of the end of x, good to a few cents.
func (p *period) find(x []float64) (hz float64, ok bool) {
	x = x[len(x)-p.window:]
	total := energy(x)
	if total < quiet*float64(len(x)) {
		return 0, false
	}
	likeness := p.compare(x, total)

	// The hump around lag 0 is no period.
	for len(likeness) > 0 && likeness[0] > 0 {
		likeness = likeness[1:]
	}
	skipped := finer*p.longest - len(likeness)
	best := 0.0
	for i := range likeness {
		_, height := summit(likeness, i)
		best = max(best, height)
	}
	if best < clarity {
		return 0, false
	}
	for i := range likeness {
		if at, height := summit(likeness, i); height >= nearBest*best {
			hz = finer * p.rate / (float64(skipped) + at)
			break
		}
	}
	return hz, hz < topHz
}

// compare returns, for each lag, how like its delayed self x is: -1 to 1.
func (p *period) compare(x []float64, total float64) []float64 {
	copy(p.padded, x)
	for i, c := range p.forward.Coefficients(p.spectrum[:periodFFT/2+1], p.padded) {
		p.spectrum[i] = complex(real(c)*real(c)+imag(c)*imag(c), 0)
	}
	likeness := p.inverse.Sequence(p.likeness, p.spectrum)[:finer*p.longest]
	overlap := 2 * total
	for i := range likeness {
		likeness[i] *= 2 / (periodFFT * (overlap + 1e-6*total))
		first, last := x[i/finer], x[len(x)-1-i/finer]
		overlap -= (first*first + last*last) / finer
	}
	return likeness
}

// summit fits a parabola to a local maximum of y at i. The height is 0 where
// there is none.
func summit(y []float64, i int) (at, height float64) {
	if i < 1 || i+1 >= len(y) || y[i] <= y[i-1] || y[i] < y[i+1] {
		return 0, 0
	}
	shift := (y[i-1] - y[i+1]) / (2 * (y[i-1] - 2*y[i] + y[i+1]))
	return float64(i) + shift, y[i] - (y[i-1]-y[i+1])*shift/4
}
