// Package namtest invents captures for tests and benchmarks, and plays them by
// the plain equations in double precision.
package namtest

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
)

// Object is a JSON object.
type Object = map[string]any

// A Capture is a file, and a way to play it that shares nothing with package nam.
type Capture struct {
	File Object
	// Play returns the output for x, after the silence that prewarms it.
	Play func(x []float32) []float64
}

// Bytes is the file's text.
func (c Capture) Bytes() []byte {
	text, err := json.Marshal(c.File)
	if err != nil {
		panic(err)
	}
	return text
}

// An Array is the shape of a WaveNet's layer array.
type Array struct {
	Channels               int
	Taps, Dilations        []int
	Activations            []string // taken in turn; a LeakyReLU has a slope of 0.02
	HeadTaps, HeadDilation int      // 0 for a head of one tap, written the old way
	Biased                 bool
}

// A1 returns a classic WaveNet: 16 channels is the standard one, 12 lite, 8 feather and 4 nano.
func A1(channels int) Capture {
	octaves, split := slices.Repeat([]int{1, 2, 4, 8, 16, 32, 64, 128, 256, 512}, 2), 7
	if channels >= 16 {
		split = 10
	}
	threes, tanh := slices.Repeat([]int{3}, 20), []string{"Tanh"}
	return WaveNet(
		Array{Channels: channels, Taps: threes[:split], Dilations: octaves[:split], Activations: tanh},
		Array{Channels: channels / 2, Taps: threes[split:], Dilations: octaves[split:], Activations: tanh, Biased: true},
	)
}

// A2 returns one of an A2 capture's models: 8 channels is the full one and 3 the lite.
func A2(channels int) Capture {
	run, sixes := []int{1, 3, 7, 17, 41, 101, 239}, slices.Repeat([]int{6}, 7)
	c := WaveNet(Array{
		Channels: channels, Taps: slices.Concat(sixes, sixes, []int{15, 15}, sixes), Dilations: slices.Concat(run, run, []int{1, 13}, run),
		Activations: []string{"LeakyReLU"}, HeadTaps: 16, HeadDilation: 1, Biased: true,
	})
	// The trainer writes its rare features too, switched off.
	array := c.Array(0)
	array["bottleneck"], array["groups_input"], array["slimmable"] = channels, 1, nil
	array["gating_mode"], array["layer1x1"] = slices.Repeat([]string{"none"}, 23), Object{"active": true, "groups": 1}
	array["head1x1"], array["conv_pre_film"] = Object{"active": false}, Object{"active": false, "shift": true}
	return c
}

// Array returns a WaveNet's layer array, for a test to spoil.
func (c Capture) Array(i int) Object { return c.File["config"].(Object)["layers"].([]Object)[i] }

// Container returns a capture that holds two, and plays the full one.
func Container(lite, full Capture) Capture {
	entries := []Object{{"max_value": 0.5, "model": lite.File}, {"max_value": 1, "model": full.File}}
	return Capture{file("SlimmableContainer", Object{"submodels": entries}, []float32{}), full.Play}
}

func file(architecture string, config Object, weights []float32) Object {
	return Object{"version": "0.7.0", "architecture": architecture, "config": config, "weights": weights, "sample_rate": 48000}
}

// A trainer draws weights, and keeps them in the order of the file.
type trainer struct {
	dice    *rand.Rand
	weights []float32
}

// matrix draws rows whose length as vectors is about size.
func (t *trainer) matrix(rows, columns int, size float64) [][]float64 {
	m := make([][]float64, rows)
	for i := range m {
		for range columns {
			w := float32(t.dice.NormFloat64() * size / math.Sqrt(float64(columns)))
			t.weights, m[i] = append(t.weights, w), append(m[i], float64(w))
		}
	}
	return m
}

func (t *trainer) vector(n int, size float64) []float64 {
	return slices.Concat(t.matrix(n, 1, size)...)
}

// Riff returns a low and a high note that swell to full scale.
func Riff(frames int, rate float64) []float32 {
	x := make([]float32, frames)
	for i := range x {
		phase := 2 * math.Pi * float64(i) / rate
		x[i] = float32(float64(i) / float64(frames) * (0.7*math.Sin(110*phase) + 0.3*math.Sin(1245*phase)))
	}
	return x
}

// ErrorDB is how far the difference lies below what is wanted.
func ErrorDB[T float32 | float64](got []float32, want []T) float64 {
	var noise, signal float64
	for i, w := range want {
		d := float64(got[i]) - float64(w)
		noise, signal = noise+d*d, signal+float64(w)*float64(w)
	}
	return 10 * math.Log10(noise/signal)
}
