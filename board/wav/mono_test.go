package wav

import (
	"bytes"
	"errors"
	"io"
	"math"
	"testing"
)

func sine(hz float64, rate, frames int) []float32 {
	x := make([]float32, frames)
	for i := range x {
		x[i] = float32(0.5 * math.Sin(2*math.Pi*hz*float64(i)/float64(rate)))
	}
	return x
}

func TestAStereoVoiceAtAnotherRateLinesUpWithTheGuitar(t *testing.T) {
	var file bytes.Buffer
	write(t, &file, Format{16000, 2, F32}, [][]float32{sine(700, 16000, 16000), make([]float32, 16000)}, 4000)
	voice, got := NewMono(open(t, &file), 48000), make([]float32, 50000)
	n, err := voice.Read(got)
	if n != 48000 || err != nil {
		t.Fatalf("a second became %d frames (%v)", n, err)
	}
	for i, want := range sine(700, 48000, 47000) {
		if i > 1000 && math.Abs(float64(got[i]-want/2)) > 1e-4 {
			t.Fatalf("frame %d is %v, want %v", i, got[i], want/2)
		}
	}
	if n, err := voice.Read(got); n != 0 || !errors.Is(err, io.EOF) {
		t.Errorf("after the end: %d, %v", n, err)
	}
}
