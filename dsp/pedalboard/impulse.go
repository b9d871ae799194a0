package pedalboard

import (
	"slices"

	"treadle/dsp/internal/blocks/cab"
)

// MaxImpulseSeconds is where a longer impulse response is faded out. NewImpulse
// needs no more of one than that and a frame.
const MaxImpulseSeconds = cab.MaxSeconds

// An Impulse is a cabinet's impulse response. It never changes. Its methods are
// for any goroutine but the audio thread.
type Impulse struct{ recorded *cab.Impulse }

// NewImpulse averages a recording's channels, and keeps nothing of them. An
// error names the cause and the mend, and the caller adds the file's name.
func NewImpulse(rate int, channels ...[]float32) (*Impulse, error) {
	recorded, err := cab.NewImpulse(rate, channels)
	if err != nil {
		return nil, err
	}
	return &Impulse{recorded}, nil
}

// Notes says what was done to it that a player should know.
func (i *Impulse) Notes() []string { return slices.Clone(i.recorded.Notes) }

// Seconds is the length that plays.
func (i *Impulse) Seconds() float64 { return i.recorded.Seconds() }

// Ready converts it to a stream's rate, and scales it so that pink noise from
// 80 Hz to 5 kHz keeps its level.
func (i *Impulse) Ready(rate float64) Ready {
	loaded := i.recorded.Load(rate)
	shared, each := loaded.Bytes()
	return Ready{loaded, shared, each}
}

// Cost plays it for some milliseconds, in buffers of so many frames, and returns
// the nanoseconds that a frame of one channel takes.
func (i *Impulse) Cost(rate float64, buffer int) float64 {
	return fileCost(i.recorded.Load(rate).Player(), buffer)
}
