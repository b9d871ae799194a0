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

	// Two poles this fast follow the mouth, and hide most of the pitch's ripple.
	vowelSeconds = 0.002
	hissSeconds  = 0.006

	// Hiss, as a share of the two bands' power, that starts to shut the gate
	// and that shuts it. A vowel has a few hundredths; white noise has over 1.
	someHiss, allHiss = 0.4, 0.8

	floor = 1e-30 // of any power, so that silence has a logarithm
)

// bands measures the voice with recursive filters, for balance and for the gate.
type bands struct {
	lower, upper, hiss     butterworth.Filter
	lowerPower, upperPower meter
	hissPower, vowelPower/* slower */ meter
}

func newBands(rate float64) bands {
	return bands{
		lower:      slices.Concat(butterworth.HighPass(2, lowerFromHz, rate), butterworth.LowPass(4, lowerToHz, rate)),
		upper:      slices.Concat(butterworth.HighPass(6, upperFromHz, rate), butterworth.LowPass(2, upperToHz, rate)),
		hiss:       butterworth.HighPass(4, min(hissFromHz, 0.42*rate), rate),
		lowerPower: newMeter(vowelSeconds, rate),
		upperPower: newMeter(vowelSeconds, rate),
		hissPower:  newMeter(hissSeconds, rate),
		vowelPower: newMeter(hissSeconds, rate),
	}
}

func (b *bands) listen(x float64) {
	lower, upper, hiss := b.lower.Next(x), b.upper.Next(x), b.hiss.Next(x)
	b.lowerPower.add(lower * lower)
	b.upperPower.add(upper * upper)
	b.hissPower.add(hiss * hiss)
	b.vowelPower.add(lower*lower + upper*upper)
}

// balance is the upper band's power over the lower's, in dB. As a ratio it
// does not change with loudness.
func (b *bands) balance() float64 {
	return 10 * math.Log10(b.upperPower.level/b.lowerPower.level)
}

// heard is 0 up to the gate's mean square and 1 from twice that: a slope
// cannot chatter as a threshold does. Hiss, cymbals and an "s" shut it however
// loud they are.
func (b *bands) heard(gate float64) float64 {
	loud := between(b.lowerPower.level+b.upperPower.level, gate, 2*gate)
	return loud * between(b.hissPower.level/b.vowelPower.level, allHiss, someHiss)
}

// meter smooths a power through two equal poles.
type meter struct{ speed, first, level float64 }

func newMeter(seconds, rate float64) meter {
	return meter{speed: 1 - math.Exp(-1/(seconds*rate)), first: floor, level: floor}
}

func (m *meter) add(power float64) {
	m.first += m.speed * (power + floor - m.first)
	m.level += m.speed * (m.first - m.level)
}
