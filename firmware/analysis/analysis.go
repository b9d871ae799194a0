// Package analysis repeats the Wahwactor paper's comparison: it runs every
// voice descriptor over one recording, just as the pedal would run it.
package analysis

import (
	"context"
	"errors"
	"io"
	"math"

	"treadle/dsp/voice"
)

// Rate is the pedal's usual one, in Hz, at which a recording must arrive.
const Rate = 48000

// Descriptor is one measure of the mouth's opening.
type Descriptor struct {
	Name, Unit   string
	Closed, Open float64 // its built-in range
}

// Descriptors lists them in the order of every other result.
func Descriptors() []Descriptor {
	var all []Descriptor
	for i, name := range voice.Descriptors() {
		unit, builtIn := voice.Scale(i)
		all = append(all, Descriptor{name, unit, builtIn.Closed, builtIn.Open})
	}
	return all
}

// Moment is one millisecond of a recording. Its slices are reused for the next.
type Moment struct {
	MS     int64 // from the start
	Sound  []float32
	Values []float64 // each descriptor's, in its own unit; NaN where it has none
	Sweeps []float64
}

// Summary is how one descriptor did on a whole recording.
type Summary struct {
	Heard int64   // milliseconds for which it had a value
	Open  float64 // the share of those with the sweep past halfway
	Cost
}

// Follow streams a recording through every descriptor, with its built-in range
// and the default smoothing, and hands on each Moment. read fills its slice
// unless the recording ends, and then returns io.EOF.
func Follow(ctx context.Context, read func([]float32) (int, error), gateDB float64, each func(Moment) error) ([]Summary, error) {
	count := len(voice.Descriptors())
	followers, summaries := make([]*voice.Follower, count), make([]Summary, count)
	for i := range followers {
		followers[i] = newFollower(i, gateDB)
	}
	block, sweep := make([]float32, Rate/1000), make([]float32, Rate/1000)
	now := Moment{Values: make([]float64, count), Sweeps: make([]float64, count)}
	var timed []float32 // the first of the voice, from when the gate opens
	for ; ctx.Err() == nil; now.MS++ {
		n, err := read(block)
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		now.Sound = block[:n]
		for i, f := range followers {
			f.Process(now.Sound, sweep)
			now.Values[i], now.Sweeps[i] = f.Value(), float64(sweep[0])
			if !math.IsNaN(now.Values[i]) {
				summaries[i].Heard++
				summaries[i].Open += math.Round(now.Sweeps[i])
			}
		}
		if summaries[0].Heard > 0 && len(timed) < timedFrames {
			timed = append(timed, now.Sound...)
		}
		if err := each(now); err != nil {
			return nil, err
		}
	}
	for i := range summaries {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		summaries[i].Open /= float64(max(summaries[i].Heard, 1))
		summaries[i].Cost = cost(i, gateDB, timed)
	}
	return summaries, nil
}

// DefaultGateDB is the pedal's own voice.gate_db.
const DefaultGateDB = voice.DefaultGateDB

func newFollower(descriptor int, gateDB float64) *voice.Follower {
	f := voice.NewFollower(Rate)
	f.Set(voice.Settings{Descriptor: descriptor, GateDB: gateDB, SmoothingMS: voice.DefaultSmoothingMS})
	return f
}
