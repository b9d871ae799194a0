package pedalboard

import (
	"math"
	"slices"
	"time"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

// fileCost returns the nanoseconds that a frame takes. Whatever else the machine
// does can only slow a block down, so each short stretch of a pass counts at its
// fastest. A block's cost does not depend on what it plays.
func fileCost(p block.Player, buffer int) float64 {
	const (
		stretch, stretches       = 128, 8 // in so many frames, a cab does each of its chores once
		fewestPasses, mostPasses = 4, 24
		patience                 = 30 * time.Millisecond
	)
	var note [parts.Chunk]float32
	for i := range note {
		note[i] = float32(0.1 * math.Sin(float64(i)/10))
	}
	x := make([]float32, max(1, min(buffer, parts.Chunk)))
	run := block.Run{Audio: [][]float32{x}}
	fastest, began := slices.Repeat([]float64{math.Inf(1)}, stretches), time.Now()
	for pass := 0; pass < mostPasses && (pass < fewestPasses || time.Since(began) < patience); pass++ {
		for i := range fastest {
			frames, start, took := 0, time.Now(), time.Duration(0)
			// A coarse clock, as on Windows, needs a longer stretch.
			for took == 0 {
				copy(x, note[:])
				p.Process(&run)
				if frames += len(x); frames >= stretch {
					took = time.Since(start)
				}
			}
			fastest[i] = min(fastest[i], float64(took)/float64(frames))
		}
	}
	var mean float64
	for _, ns := range fastest {
		mean += ns / stretches
	}
	return mean
}
