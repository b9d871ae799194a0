package voice

import (
	"math"

	"treadle/dsp/internal/butterworth"
)

const (
	playedAbove = 0.002 // of full scale; a quieter guitar is at rest
	tailSeconds = 1.5   // the room and the effects ring on after it
	holdSeconds = 0.4   // a singer is believed for this long, across a consonant or a breath

	fuzzKnee = 0.01 // where the made-up amp clips
	ringing  = 0.8  // of the guitar's spectrum, left after a hop: a room's decay and delay
	forgets  = 0.98 // of the amp's level, left after a hop: 4 dB a second

	// How unlike the guitar the microphone sounds, in nats. A clean amp gives
	// about 0.4, a fuzz 0.8 and at times 2, and a singer over either about 2.2.
	likeGuitar, unlikeGuitar, surelyNotGuitar = 0.9, 1.25, 2.2

	// firstStep puts this work after the descriptor's, in buffers of its own.
	firstStep = 8
)

// bleed tells a singer from the amp in the microphone. The amp's sound has its
// power where the guitar's partials lately were, or where distortion puts new
// ones. A singer has it elsewhere, and is louder than the amp has been.
type bleed struct {
	input       butterworth.Decimator
	rumble      butterworth.Filter
	transform   *transform
	clean, fuzz echo
	next        int // in their rings
	tail, hold  int // samples
	playing     int // samples left of the tail
	singing     int // and of the hold

	// Mean squares at the microphone.
	peak float64 // since the last frame
	sung float64 // the singer's latest
	amp  float64 // the most that the amp alone has lately given
}

// echo is one way that the guitar may sound in the room.
type echo struct {
	ring  []float64
	power []float64 // by bin
	total float64
}

func newBleed(rate, window int) bleed {
	input := butterworth.NewDecimator(rate, leastRate, topHz)
	t := newTransform(input.Rate, window)
	newEcho := func() echo {
		return echo{ring: make([]float64, window), power: make([]float64, len(voiceBand(&t.spectrum)))}
	}
	return bleed{
		input: input, rumble: butterworth.HighPass(2, 80, input.Rate), transform: t, clean: newEcho(), fuzz: newEcho(),
		tail: int(tailSeconds * input.Rate), hold: int(holdSeconds * input.Rate),
	}
}

func voiceBand(s *spectrum) []float64 {
	first, end := s.bins(lowerFromHz, upperToHz)
	return s.magnitude[first:end]
}

// play takes a frame of the guitar.
func (b *bleed) play(frame float32) {
	x, due := b.input.Next(frame)
	if !due {
		return
	}
	if x = b.rumble.Next(x); math.Abs(x) > playedAbove {
		b.playing = b.tail
	}
	b.clean.ring[b.next], b.fuzz.ring[b.next] = x, x/(math.Abs(x)+fuzzKnee)
	if b.next++; b.next == len(b.clean.ring) {
		b.next = 0
	}
}

// listen does this sample's share of the work, while the guitar is playing.
func (b *bleed) listen(mic *frames, gate float64) {
	b.playing, b.singing = b.playing-1, max(b.singing-1, 0)
	if mic.clock%mic.stride != 0 {
		return
	}
	switch mic.clock/mic.stride - firstStep {
	case 0:
		b.transform.begin(b.clean.ring, b.next)
	case 1:
		b.clean.add(b.transform)
	case 2:
		b.transform.begin(b.fuzz.ring, b.next)
	case 3:
		b.fuzz.add(b.transform)
	case 4:
		b.transform.begin(mic.ring, mic.next)
	case 5:
		if b.amp = b.amp*forgets + floor; b.peak > gate {
			b.judge(b.unlikeness())
		}
		b.peak = 0
	}
}

func (e *echo) add(t *transform) {
	t.finish()
	e.total = 0
	for k, magnitude := range voiceBand(&t.spectrum) {
		e.power[k] = ringing*e.power[k] + magnitude*magnitude
		e.total += e.power[k]
	}
}

// unlikeness is the Kullback-Leibler divergence of the microphone's spectrum
// from the two echoes', each scaled to a sum of 1, so that no gain matters.
func (b *bleed) unlikeness() float64 {
	b.transform.finish()
	sum, total := 0.0, 0.0
	for k, magnitude := range voiceBand(&b.transform.spectrum) {
		power, expected := magnitude*magnitude, (b.clean.power[k]/b.clean.total+b.fuzz.power[k]/b.fuzz.total)/2
		sum, total = sum+power*math.Log(power/expected), total+power
	}
	return sum/total - math.Log(total)
}

func (b *bleed) judge(unlike float64) {
	switch {
	case unlike > surelyNotGuitar:
		// A note sung in unison may have been taken for the amp.
		b.singing, b.sung, b.amp = b.hold, b.peak, min(b.amp, b.peak/4)
	case unlike > unlikeGuitar && b.peak > 2*b.amp:
		b.singing, b.sung = b.hold, b.peak
	case unlike < likeGuitar && (b.singing == 0 || b.peak < b.sung/10):
		b.singing, b.amp = 0, max(b.amp, b.peak)
	}
}

// gate takes the microphone's level and the player's gate, and returns the gate to use.
func (b *bleed) gate(level, gate float64) float64 {
	if b.playing == 0 {
		if b.singing = 0; level > gate {
			b.singing = b.hold // the guitar may come in under the voice
		}
		return gate
	}
	if b.peak = max(b.peak, level); b.singing == 0 {
		return math.MaxFloat32
	}
	return max(gate, b.amp)
}
