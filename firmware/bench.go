package firmware

import (
	"math"
	"time"

	"treadle/dsp/pedalboard"
	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/engine"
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
	p, err := presets.Factory().Named(preset)
	if err != nil {
		return 0, err
	}
	e := engine.New(benchRate, 1, p.Values.Uses("voice"), new(engine.Taps))
	stage.New(nil, p, controls.Map{}).Attach(e, 0)

	positions := make([]float64, len(guitar)/benchBuffer)
	for i := range positions {
		positions[i] = 0.5 - 0.5*math.Cos(2*math.Pi*1.5*float64(i*benchBuffer)/benchRate)
	}
	in, out := [][]float32{nil}, [][]float32{make([]float32, benchBuffer)}
	snapshots := make([]engine.Snapshot, 0, 64)
	fastest := time.Duration(math.MaxInt64)
	for began := time.Now(); fastest == math.MaxInt64 || time.Since(began) < length; {
		start := time.Now()
		for i, position := range positions {
			in[0] = guitar[i*benchBuffer:][:benchBuffer]
			e.SetFoot(pedalboard.Foot{Position: position, Placed: true, Tempo: 120})
			e.Process(in, out, in[0])
			if i%128 == 0 {
				e.Snapshots(snapshots) // the control loop's job; a full ring would spare the callback its meters
			}
		}
		fastest = min(fastest, time.Since(start))
	}
	return float64(fastest) / float64(len(positions)*benchBuffer), nil
}
