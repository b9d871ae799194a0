package voice

import "math"

const (
	// The paper's window of 2048 samples at 44.1 kHz, and its hop.
	windowSeconds = 2048.0 / 44100
	hopSeconds    = windowSeconds / 2

	// A frame's work is cut into steps, a little further apart than a buffer of
	// 64 frames at 48 kHz is long, so that no buffer pays for two. The steps
	// are counted in samples, and so fall alike whatever the buffer's length.
	stepSeconds = 0.00136
)

// A measure works out one of the paper's descriptors from a spectrum.
type measure interface {
	// step does part n, from 0, of a frame's work, and says whether that was
	// the last. The value is NaN if this frame has none.
	step(n int, s *spectrum) (value float64, done bool)
}

// frames cuts the voice into overlapping windows for the chosen measure.
type frames struct {
	ring        []float64 // one window; always filled, so that a measure can start at once
	next        int
	hop, stride int  // samples between frames, and between steps
	clock       int  // samples since the frame began
	nextStep    int  // its number, or -1 when the frame is done
	voiced      bool // the gate was open at the frame's end
	transform   *transform

	measures [len(descriptors)]measure // nil for balance
	cepstrum *melRise
	chosen   measure
}

func newFrames(rate float64) frames {
	length := int(math.Round(windowSeconds * rate))
	f := frames{
		ring:      make([]float64, length),
		hop:       int(math.Round(hopSeconds * rate)),
		stride:    int(math.Ceil(stepSeconds * rate)),
		nextStep:  -1,
		transform: newTransform(rate, length),
	}
	f.cepstrum = newMelRise(&f.transform.spectrum)
	f.measures = [...]measure{
		area:     bandArea{},
		centroid: bandCentroid{},
		lpc:      newPredictor(&f.transform.spectrum),
		slope:    newHarmonicSlope(),
		cepstrum: f.cepstrum,
	}
	return f
}

// choose drops the frame in hand; the descriptor starts with the next.
func (f *frames) choose(descriptor int) {
	f.chosen, f.nextStep = f.measures[descriptor], -1
	f.cepstrum.forget()
}

// listen takes a sample, and returns the descriptor when a frame's is ready. A
// frame from before the gate opened has none: it describes the room.
func (f *frames) listen(x float64, voiced bool) (value float64, ok bool) {
	f.ring[f.next] = x
	if f.next++; f.next == len(f.ring) {
		f.next = 0
	}
	if f.clock++; f.clock == f.hop {
		f.clock, f.voiced = 0, voiced
		if f.chosen != nil {
			f.nextStep = 0
		}
	}
	if f.clock != f.nextStep*f.stride {
		return 0, false
	}
	return f.step()
}

func (f *frames) step() (value float64, ok bool) {
	n := f.nextStep
	f.nextStep++
	if n == 0 {
		f.transform.begin(f.ring, f.next)
		return 0, false
	}
	if n == 1 {
		f.transform.finish()
	}
	value, done := f.chosen.step(n-1, &f.transform.spectrum)
	if done {
		f.nextStep = -1
	}
	return value, done && f.voiced && !math.IsNaN(value)
}
