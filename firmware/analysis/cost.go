package analysis

import (
	"slices"
	"time"
)

const (
	bufferFrames = 64
	timedFrames  = Rate // one second
	timedRuns    = 12
)

// Buffer is how long the pedal's usual buffer of 64 frames lasts.
const Buffer = bufferFrames * time.Second / Rate

// Cost is the time that a descriptor takes over one Buffer, on this machine.
type Cost struct{ Mean, Slowest time.Duration }

// cost times each buffer of a second of sound, repeated if it is shorter. A
// buffer's time is its least over several runs, which leaves out whatever else
// the machine is doing.
func cost(descriptor int, gateDB float64, sound []float32) Cost {
	second := make([]float32, timedFrames)
	for at := 0; at < len(second) && len(sound) > 0; {
		at += copy(second[at:], sound)
	}
	times, sweep := slices.Repeat([]time.Duration{time.Hour}, timedFrames/bufferFrames), make([]float32, bufferFrames)
	for range timedRuns {
		f := newFollower(descriptor, gateDB)
		for i := range times {
			start := time.Now()
			f.Process(second[i*bufferFrames:][:bufferFrames], sweep)
			times[i] = min(times[i], time.Since(start))
		}
	}
	var sum time.Duration
	for _, t := range times {
		sum += t
	}
	return Cost{Mean: sum / time.Duration(len(times)), Slowest: slices.Max(times)}
}
