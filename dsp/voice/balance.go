package voice

import (
	"math"
	"slices"

	"treadle/dsp/internal/butterworth"
)

// The first formant tells the two vowels apart, in any language and at any
// age: it lies from 300 to 500 Hz in /u/, and from 650 to 1050 Hz in /a/. The
// second does not: /u/'s runs from 750 Hz in German to 1500 Hz in Japanese,
// right across /a/'s. So the bands meet steeply between the first formants.
// Their outer edges leave out what says nothing of the mouth: below, hum, a
// bass, a close microphone's boom and a breathy voice's strong fundamental;
// above, the third formant.
const (
	lowerFromHz, lowerToHz = 300, 500
	upperFromHz, upperToHz = 700, 1800
	hissFromHz             = 3800

	// Power is averaged over the last 11 ms. That is about one period of a low
	// voice, whose pulses would otherwise shake the filter, and unlike a
	// recursive average it has wholly forgotten a loud /a/ by the end of it.
	tickSeconds = 0.0005
	ticks       = 22
	hissSpeed   = tickSeconds / 0.015 // hiss is judged more slowly, being random

	// Hiss, as a share of the two bands' power, that starts to shut the gate
	// and that shuts it. A vowel has a few hundredths; white noise has over 1.
	someHiss, allHiss = 0.15, 0.3

	floor = 1e-30 // of any power, so that silence has a logarithm
)

// bands measures the voice with recursive filters, for balance and for the gate.
type bands struct {
	lower, upper, hiss band
	samples, perTick   int
	oldest             int     // tick
	slowHiss, slowBoth float64 // mean squares: of the hiss, and of the other two bands
}

type band struct {
	filter butterworth.Filter
	sum    float64        // of squares, in this tick
	recent [ticks]float64 // each tick's share of power
	power  float64        // mean square
}

func newBands(rate float64) bands {
	return bands{
		lower:   band{filter: slices.Concat(butterworth.HighPass(2, lowerFromHz, rate), butterworth.LowPass(4, lowerToHz, rate))},
		upper:   band{filter: slices.Concat(butterworth.HighPass(6, upperFromHz, rate), butterworth.LowPass(2, upperToHz, rate))},
		hiss:    band{filter: butterworth.HighPass(4, min(hissFromHz, 0.4*rate), rate)},
		perTick: max(int(math.Round(tickSeconds*rate)), 1),
	}
}

// listen takes a sample, and says whether it ended a tick.
func (b *bands) listen(x float64) bool {
	b.lower.listen(x)
	b.upper.listen(x)
	b.hiss.listen(x)
	if b.samples++; b.samples < b.perTick {
		return false
	}
	b.lower.tick(b.oldest, b.samples)
	b.upper.tick(b.oldest, b.samples)
	b.hiss.tick(b.oldest, b.samples)
	b.samples, b.oldest = 0, (b.oldest+1)%ticks
	b.slowHiss += hissSpeed * (b.hiss.power - b.slowHiss)
	b.slowBoth += hissSpeed * (b.level() - b.slowBoth)
	return true
}

func (b *band) listen(x float64) {
	y := b.filter.Next(x)
	b.sum += y * y
}

// tick adds the window up afresh: a running sum would keep the rounding errors
// of a shout through the silence after it.
func (b *band) tick(oldest, samples int) {
	b.recent[oldest], b.sum = b.sum/float64(samples*ticks), 0
	power := floor
	for _, share := range &b.recent {
		power += share
	}
	b.power = power
}

// balance is the upper band's power over the lower's, in dB. As a ratio it
// does not change with loudness.
func (b *bands) balance() float64 { return 10 * math.Log10(b.upper.power/b.lower.power) }

// level is the voice's mean square. Hum and rumble lie outside it.
func (b *bands) level() float64 { return b.lower.power + b.upper.power }

// heard is 0 up to the gate's mean square and 1 from twice that: a slope
// cannot chatter as a threshold does. Hiss, cymbals and an "s" shut it however
// loud they are.
func (b *bands) heard(gate float64) float64 {
	return between(b.level(), gate, 2*gate) * between(b.slowHiss/b.slowBoth, allHiss, someHiss)
}
