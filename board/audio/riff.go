package audio

import "treadle/board/audio/internal/riff"

// Riff returns the first frames of the virtual board's guitar, at 48 kHz.
func Riff(frames int) []float32 {
	samples := make([]float32, frames)
	_, _ = riff.New().Read([][]float32{samples}) // it never ends or fails
	return samples
}
