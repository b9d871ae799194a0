package tuner

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
)

const (
	longBelowHz = 64 // lower notes need the whole history to keep their partials apart
	mostNumber  = 24 // of a partial

	// Shares of the sound's power.
	faintest  = 3e-5 // a partial
	explained = 0.9  // all of them together; the rest is other strings, and noise
	rooted    = 2e-3 // those that no higher note could have made

	prominent = 10  // a peak's power over that beside it
	settled   = 0.3 // the window's first quarter over its loudest, or the pluck is still inside it
)

// partials finds a string's partials in the spectrum.
type partials struct {
	rate        float64
	short, long transform
	frame       []float64
	bins        []complex128
	binHz       float64
	total       float64 // power up to topHz
	found       []partial
	faint       bool // hum would matter
}

type transform struct {
	fft   *fourier.FFT
	taper []float64
}

func newPartials(rate float64) partials {
	return partials{
		rate: rate, short: newTransform(history / 2), long: newTransform(history),
		frame: make([]float64, history), bins: make([]complex128, history/2+1),
		found: make([]partial, 0, mostNumber),
	}
}

// newTransform has a periodic Hann window, which peak relies on.
func newTransform(size int) transform {
	t := transform{fourier.NewFFT(size), make([]float64, size)}
	for i := range t.taper {
		t.taper[i] = 1 - math.Cos(2*math.Pi*float64(i)/float64(size))
	}
	return t
}

// fundamental refines a rough pitch of the end of x. It refuses a sound that
// is not one string's.
func (p *partials) fundamental(x []float64, rough float64) (hz float64, ok bool) {
	t := p.short
	if rough < longBelowHz {
		t = p.long
	}
	if x = x[len(x)-len(t.taper):]; holdsPluck(x) {
		return 0, false
	}
	p.analyse(x, t)

	// When the second or third partial drowns the others, the waveform all but
	// repeats with it. The faint ones between give the true note away.
	for _, below := range [...]int{2, 3} {
		if lower := rough / float64(below); lower >= lowestHz {
			if hz, ok := p.series(lower); ok && p.between(below) {
				return hz, true
			}
		}
	}
	return p.series(rough)
}

func holdsPluck(x []float64) bool {
	n := len(x) / 4
	return energy(x[:n]) < settled*max(energy(x[n:2*n]), energy(x[2*n:3*n]), energy(x[3*n:]))
}

func (p *partials) analyse(x []float64, t transform) {
	for i, weight := range t.taper {
		p.frame[i] = x[i] * weight
	}
	p.bins = t.fft.Coefficients(p.bins[:len(x)/2+1], p.frame[:len(x)])
	p.binHz, p.total = p.rate/float64(len(x)), 0
	for bin := range int(topHz / p.binHz) {
		p.total += p.power(bin)
	}
}

func (p *partials) power(bin int) float64 {
	c := p.bins[bin]
	return real(c)*real(c) + imag(c)*imag(c)
}

// series collects the partials of a pitch, and says whether they make the sound.
func (p *partials) series(pitch float64) (hz float64, ok bool) {
	p.found = p.found[:0]
	guess, heard := stiffString{pitch: pitch}, 0.0
	for number := 1; number <= mostNumber && guess.hz(number) < topHz; number++ {
		expected := guess.hz(number)
		hz, share := p.peak(expected, min(0.02*expected, 0.3*pitch))
		if share < faintest {
			continue
		}
		p.found = append(p.found, partial{number, hz, share, p.faint && pitch < longBelowHz && nearHum(expected)})
		if heard += share; heard > explained/2 {
			guess = fitString(p.found) // the partials spread as they rise
		}
	}
	hz, p.found = dropStrays(p.found)
	return hz, oneString(p.found)
}

// oneString tells a note from a chord, which repeats at a pitch below its root
// that nobody plays. The chord's notes are partials 2 to 6 of that pitch, and
// leave 1 and 7 empty; a note with no fundamental still has 2, 3 and 7.
func oneString(found []partial) bool {
	var shares [mostNumber + 1]float64
	all := 0.0
	for _, p := range found {
		shares[p.number], all = p.share, all+p.share
	}
	own := shares[1] + shares[5] + shares[7]
	return all >= explained && own >= rooted && (shares[1] > 0 || min(shares[2], shares[3], shares[7]) > 0)
}

// between says whether the partials last found include, beside the multiples
// of step, the first and another: one stray peak might be hum or an open string.
// The top notes have no other within reach.
func (p *partials) between(step int) bool {
	count, share := 0, 0.0
	for _, found := range p.found {
		if found.number%step != 0 {
			count, share = count+1, share+found.share
		}
	}
	first := p.found[0]
	return first.number == 1 && first.share >= rooted/4 && (count >= 2 || 3*first.hz > topHz) && share >= rooted
}

// peak finds the strongest peak within reach of a frequency, and its share of
// the power, which is 0 if there is none.
func (p *partials) peak(near, reach float64) (hz, share float64) {
	top := p.crest(near, reach)
	// A partial's lobe ends two bins out. A pluck's thump has peaks too, but broad ones.
	if top == 0 {
		return 0, 0
	}
	beside := (p.power(top-3) + p.power(top+3)) / 2
	if p.faint && nearHum(near) {
		beside = min(p.power(top-3), p.power(top+3))
	}
	if p.power(top) < prominent*beside {
		return 0, 0
	}
	for bin := top - 2; bin <= top+2; bin++ {
		share += p.power(bin) / p.total
	}
	return p.exactHz(top), share
}

// crest is the highest local maximum within reach of a frequency, or 0.
func (p *partials) crest(near, reach float64) (top int) {
	for bin := max(int((near-reach)/p.binHz), 3); bin <= int((near+reach)/p.binHz)+1; bin++ {
		if power := p.power(bin); power > p.power(bin-1) && power >= p.power(bin+1) && (top == 0 || power > p.power(top)) {
			top = bin
		}
	}
	return top
}

// exactHz is exact for a sine under a Hann window, even a decaying one.
func (p *partials) exactHz(top int) float64 {
	left, middle, right := p.bins[top-1], p.bins[top], p.bins[top+1]
	return (float64(top) + real(2*(left-right)/(2*middle-left-right))) * p.binHz
}
