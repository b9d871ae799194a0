package pedalboard

import (
	"math"
	"time"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

// fileCost returns the nanoseconds that a frame takes in the fastest of several
// passes, since whatever else the machine does can only slow one down. A block's
// cost does not depend on what it plays.
func fileCost(p block.Player, buffer int) float64 {
	const (
		pass                     = 1024 // frames, in which a cab does each of its chores once
		fewestPasses, mostPasses = 3, 24
		patience                 = 30 * time.Millisecond
	)
	var note [parts.Chunk]float32
	for i := range note {
		note[i] = float32(0.1 * math.Sin(float64(i)/10))
	}
	x := make([]float32, max(1, min(buffer, parts.Chunk)))
	run := block.Run{Audio: [][]float32{x}}
	best, began := math.Inf(1), time.Now()
	for i := 0; i < mostPasses && (i < fewestPasses || time.Since(began) < patience); i++ {
		frames, start := 0, time.Now()
		// A coarse clock, as on Windows, needs a longer pass.
		for ; frames < pass || time.Since(start) == 0; frames += len(x) {
			copy(x, note[:])
			p.Process(&run)
		}
		best = min(best, float64(time.Since(start))/float64(frames))
	}
	return best
}
