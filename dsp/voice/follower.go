package voice

import (
	"math"

	"treadle/dsp/internal/butterworth"
)

const (
	// The voice is measured at 14.7 to 29.4 kHz where the stream allows, so the
	// work hardly grows with the stream's rate. The cepstrum needs 6 kHz.
	leastRate = 14700
	topHz     = 6500

	handoverSeconds = 0.05 // from one descriptor or range to the next
)

// Follower makes the sweep from the microphone. Its methods belong to the
// audio thread, and none allocates.
type Follower struct {
	rate   float64
	input  butterworth.Decimator
	bands  bands
	frames frames
	bleed  bleed

	settings Settings // with the range filled in
	gate     float64  // mean square
	glide    float64  // share of the way to the target, each frame

	value    float64 // the descriptor's latest, or NaN for none yet
	handover float64 // 1 at a change of descriptor or range, falling to 0
	before   float64 // the opening at that change
	opening  float64 // of the mouth, 0 to 1
	heard    float64 // the gate, 0 to 1
	sweep    float64
}

// NewFollower returns a Follower with the default settings, for a stream at
// rate Hz, from 8 to 384 kHz.
func NewFollower(rate int) *Follower {
	input := butterworth.NewDecimator(rate, leastRate, topHz)
	f := &Follower{
		rate:   float64(rate),
		input:  input,
		bands:  newBands(input.Rate),
		frames: newFrames(input.Rate),
		value:  math.NaN(),
	}
	f.bleed = newBleed(rate, len(f.frames.ring))
	f.Set(Settings{GateDB: DefaultGateDB, SmoothingMS: DefaultSmoothingMS})
	return f
}

// Set changes the controls. A new descriptor or range is faded in.
func (f *Follower) Set(s Settings) {
	if s.Descriptor < 0 || s.Descriptor >= len(descriptors) {
		s.Descriptor = balance
	}
	if width := math.Abs(s.Range.Open - s.Range.Closed); !(width > 0 && width < math.MaxFloat64) {
		s.Range = descriptors[s.Descriptor].builtIn
	}
	if s == f.settings {
		return
	}
	if s.Descriptor != f.settings.Descriptor {
		f.frames.choose(s.Descriptor)
		f.value = math.NaN()
	}
	if f.heard > 0 && (s.Descriptor != f.settings.Descriptor || s.Range != f.settings.Range) {
		f.before, f.handover = f.opening, 1
	}
	f.settings = s
	f.gate = math.Pow(10, s.GateDB/10)
	f.glide = 1 - math.Exp(-1000/(min(max(s.SmoothingMS, 1), 100)*f.rate))
}

// Process writes a sweep from 0 to 1 for every frame of voice. The result does
// not depend on how the stream is cut into calls. NaN and infinity count as
// silence.
func (f *Follower) Process(voice, sweep []float32) { f.ProcessOver(voice, nil, sweep) }

// ProcessOver is Process for a microphone that may hear the amp. It takes the
// same frames of the dry guitar, and keeps the sweep at 0 while they are all
// that the microphone hears. A nil guitar is a silent one.
func (f *Follower) ProcessOver(voice, guitar, sweep []float32) {
	sweep = sweep[:len(voice)]
	for i, frame := range voice {
		if i < len(guitar) {
			f.bleed.play(guitar[i])
		}
		if x, due := f.input.Next(frame); due {
			f.listen(x)
		}
		f.sweep += f.glide * (f.heard*f.opening - f.sweep)
		sweep[i] = float32(f.sweep)
	}
}

// Value is the descriptor's latest value, in its own unit. It is NaN while the
// gate is shut, and until the descriptor has one.
func (f *Follower) Value() float64 { return f.value }

func (f *Follower) listen(x float64) {
	if value, ok := f.frames.listen(x, f.heard > 0); ok {
		f.value = value
	}
	if f.bleed.playing > 0 {
		f.bleed.listen(&f.frames, f.gate)
	}
	if f.bands.listen(x) {
		f.aim()
	}
}

// aim turns the descriptor's value into the sweep's target.
func (f *Follower) aim() {
	f.heard = f.bands.heard(f.bleed.gate(f.bands.level(), f.gate))
	if f.heard == 0 {
		f.value, f.opening, f.handover = math.NaN(), 0, 0
	} else if f.settings.Descriptor == balance {
		f.value = f.bands.balance()
	}
	// Until a new descriptor has its first value, the old opening holds.
	if !math.IsNaN(f.value) {
		f.opening = between(f.value, f.settings.Range.Closed, f.settings.Range.Open)
		f.opening += f.handover * (f.before - f.opening)
		f.handover = max(f.handover-tickSeconds/handoverSeconds, 0)
	}
	if f.sweep < 1e-6 {
		f.sweep = 0 // closed means exactly 0, and never a denormal number
	}
}

// between says how far v has come from zero to one, held within 0 and 1.
func between(v, zero, one float64) float64 {
	switch share := (v - zero) / (one - zero); {
	case share >= 1:
		return 1
	case share > 0:
		return share
	}
	return 0
}
