package pedalboard_test

import (
	"strings"
	"testing"
	"time"

	"treadle/dsp/internal/trial"
)

// BenchmarkTails gives each block's cost on a note, and in the slowest second of the half
// minute of silence after it, where denormal numbers would show.
func BenchmarkTails(b *testing.B) {
	boards := []string{"chorus.style=vibe", "delay.style=tape", "delay.style=analog", "reverb.style=spring", "mod.effect=phaser", "mod.effect=flanger"}
	for _, set := range append(switches(), boards...) {
		b.Run(set, func(b *testing.B) {
			block, _, _ := strings.Cut(set, ".")
			take := trial.Take{Set: block + ".enabled=true, eq.mid_db=6, delay.time_ms=50, reverb.decay_s=0.5," + set, Channels: 2}
			take.Play(trial.Plucks(1, 4800))
			out := [][]float32{make([]float32, 64), make([]float32, 64)}
			// A second's cost is that of its fastest tenth, since other work can only add time.
			cost := func(x []float32) float64 {
				fastest, in := time.Hour, [][]float32{nil}
				for range 10 {
					start := time.Now()
					for at := 0; at < len(x); at += 64 {
						in[0] = x[at : at+64]
						take.Chain.Process(in, out, nil)
					}
					fastest = min(fastest, time.Since(start))
				}
				return float64(fastest) / float64(len(x))
			}
			note, silence := cost(trial.Plucks(1, 4800)), 0.0
			for range 30 {
				silence = max(silence, cost(make([]float32, 4800)))
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(note, "ns/note")
			b.ReportMetric(silence, "ns/silence")
		})
	}
}
