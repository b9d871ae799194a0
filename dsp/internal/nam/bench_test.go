package nam

import (
	"testing"

	"treadle/dsp/internal/kernel"
	"treadle/dsp/internal/nam/namtest"
)

// BenchmarkChunk is the bare networks. cmd/treadle/bench/amp/predict traces it.
func BenchmarkChunk(b *testing.B) {
	for kind, c := range map[string]namtest.Capture{
		"A2 Full": namtest.A2(8), "A2 Lite": namtest.A2(3),
		"A1 standard": namtest.A1(16), "A1 lite": namtest.A1(12), "A1 feather": namtest.A1(8), "A1 nano": namtest.A1(4),
	} {
		b.Run(kind, func(b *testing.B) {
			model := read(b, c).Full
			player, note, x := model.NewPlayer(), namtest.Riff(kernel.Chunk, 48000), make([]float32, kernel.Chunk)
			for b.Loop() {
				copy(x, note)
				player.Process(x)
			}
		})
	}
}
