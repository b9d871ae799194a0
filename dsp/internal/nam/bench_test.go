package nam

import (
	"testing"

	"treadle/dsp/internal/kernel"
	"treadle/dsp/internal/nam/namtest"
)

// BenchmarkChunk is the bare networks. cmd/treadle/bench/amp/predict traces it.
func BenchmarkChunk(b *testing.B) {
	for _, c := range []namtest.Capture{namtest.A2(8), namtest.A2(3), namtest.A1(16), namtest.A1(12), namtest.A1(8), namtest.A1(4)} {
		model := read(b, c).Full
		b.Run(model.Kind, func(b *testing.B) {
			player, note, x := model.NewPlayer(), namtest.Riff(kernel.Chunk, 48000), make([]float32, kernel.Chunk)
			for b.Loop() {
				copy(x, note)
				player.Process(x)
			}
			b.ReportMetric(float64(model.MultiplyAdds), "multiply-adds/frame")
		})
	}
}
