package firmware

import (
	"math"
	"slices"
	"time"

	"treadle/dsp/pedalboard"
	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/engine"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/stage"
)

const (
	benchRate   = 48000
	benchBuffer = 64
)

// Bench returns the nanoseconds that a frame of a factory preset takes, called
// as the audio callback calls it: mono, 48 kHz, 64 frames, with a new treadle
// position handed over for every buffer. It plays guitar round and round for
// about as long as asked and gives the fastest pass, since other work on the
// machine can only add time.
func Bench(preset string, guitar []float32, length time.Duration) (float64, error) {
	return BenchBoard(preset, nil, 1, guitar, length)
}

// BenchBoard is [Bench] with one or two outputs, and with changes to the preset: each is
// NAME=VALUE, or a block's action, which is done after a pass of its own.
func BenchBoard(preset string, changes []string, channels int, guitar []float32, length time.Duration) (float64, error) {
	p, err := presets.Factory().Named(preset)
	if err != nil {
		return 0, err
	}
	isAction := func(change string) bool { return slices.Contains(params.Actions(), change) }
	s := stage.New(nil, p, controls.Map{})
	if err := s.Apply(slices.DeleteFunc(slices.Clone(changes), isAction), 0); err != nil {
		return 0, err
	}
	e := engine.New(benchRate, channels, s.Settings.Uses("voice"), new(engine.Taps))
	s.Attach(e, 0)

	positions := make([]float64, len(guitar)/benchBuffer)
	for i := range positions {
		positions[i] = 0.5 - 0.5*math.Cos(2*math.Pi*1.5*float64(i*benchBuffer)/benchRate)
	}
	in, out := [][]float32{nil}, [][]float32{make([]float32, benchBuffer), make([]float32, benchBuffer)}[:channels]
	snapshots := make([]engine.Snapshot, 0, 32)
	// Each piece of a pass is timed by itself, because a heavy board's whole pass outlasts
	// the time for which a busy machine leaves it alone.
	const piece = 128
	fastest := slices.Repeat([]time.Duration{math.MaxInt64}, (len(positions)+piece-1)/piece)
	pass := func() {
		for n := range fastest {
			// The control loop's jobs. A full ring would spare the callback its meters.
			e.Snapshots(snapshots)
			e.Tend()
			start := time.Now()
			for i := n * piece; i < min((n+1)*piece, len(positions)); i++ {
				in[0] = guitar[i*benchBuffer:][:benchBuffer]
				e.SetFoot(pedalboard.Foot{Position: positions[i], Placed: true, Tempo: 120})
				e.Process(in, out, in[0])
			}
			fastest[n] = min(fastest[n], time.Since(start))
		}
	}
	for _, change := range changes {
		if isAction(change) {
			pass()
			s.Act(change)
		}
	}
	for n := range fastest {
		fastest[n] = math.MaxInt64
	}
	began := time.Now()
	for pass(); time.Since(began) < length; {
		pass()
	}
	var sum time.Duration
	for _, d := range fastest {
		sum += d
	}
	return float64(sum) / float64(len(positions)*benchBuffer), nil
}
