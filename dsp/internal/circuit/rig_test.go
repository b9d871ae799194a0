package circuit_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"gonum.org/v1/gonum/dsp/fourier"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/circuit"
	"treadle/dsp/internal/circuit/schematics"
)

type (
	wah      = schematics.Wah
	fuzz     = schematics.Fuzz
	screamer = schematics.Screamer
)

var (
	gcb95 = &schematics.GCB95
	v847  = &wah{InductorMH: 500, SweepNF: 10, InputNF: 10, QKohm: 33, MidKohm: 1.5, GainOhm: 510, BiasKohm: 100}
	// Every part at the bottom of its range, and at the top.
	leastWah = &wah{InductorMH: 200, SweepNF: 3.3, InputNF: 4.7, QKohm: 10, MidKohm: 1, GainOhm: 100, BiasKohm: 68}
	mostWah  = &wah{InductorMH: 1000, SweepNF: 100, InputNF: 100, QKohm: 220, MidKohm: 4.7, GainOhm: 1000, BiasKohm: 120}
)

func silicon(amount, sourceKohm float64) *fuzz { return &fuzz{Amount: amount, SourceKohm: sourceKohm} }

func germanium(amount, sourceKohm float64) *fuzz {
	return &fuzz{Transistors: schematics.Germanium, Amount: amount, SourceKohm: sourceKohm}
}

// rig plays a pedal as the chain does, with a tick every 16 frames and a volt at full scale.
type rig struct {
	*circuit.Pedal
	treadle func(frame int) float64
	buffer  int
	frame   int
	run     block.Run
}

func newRig(d circuit.Design, rate, travel float64) *rig {
	least := 0.0
	switch d.(type) {
	case *fuzz:
		least = schematics.FuzzRate
	case *screamer:
		least = schematics.ScreamerRate
	}
	r := &rig{Pedal: circuit.NewPedal(d, rate, least), treadle: func(int) float64 { return travel }, buffer: 64}
	r.run = block.Run{Audio: [][]float32{make([]float32, 256)}, Cues: make([]block.Cue, block.MostCues), Volts: 1}
	r.Wiper = func(c *block.Cue, _ int) float64 { return schematics.Wiper(c.Sweep[block.Pedal]) }
	r.Mix(0, 1)
	r.Reset()
	return r
}

func (r *rig) play(x []float64) []float64 {
	y := make([]float64, len(x))
	for at := 0; at < len(x); at += r.buffer {
		r.playBuffer(y[at:], x[at:min(at+r.buffer, len(x))])
	}
	return y
}

func (r *rig) playBuffer(y, x []float64) {
	audio := r.run.Audio[0][:len(x)]
	for i, v := range x {
		audio[i] = float32(v)
	}
	r.run.Audio[0], r.run.Cues = audio, r.run.Cues[:0]
	for from := 0; from < len(x); {
		left := 16 - (r.frame+from)%16
		cue := block.Cue{From: from, To: min(from+left, len(x)), PerFrame: float64(left/16) / 16}
		cue.Sweep[block.Pedal] = r.treadle(r.frame + from + left)
		r.run.Cues, from = append(r.run.Cues, cue), cue.To
	}
	r.Process(&r.run)
	r.frame += len(x)
	for i, v := range audio {
		y[i] = float64(v)
	}
}

func signal(frames int, at func(i float64) float64) []float64 {
	x := make([]float64, frames)
	for i := range x {
		x[i] = at(float64(i))
	}
	return x
}

// tone is at 48 kHz.
func tone(hz, volts float64, frames int) []float64 {
	return signal(frames, func(i float64) float64 { return volts * math.Sin(2*math.Pi*hz*i/48000) })
}

func faded(x []float64) []float64 {
	for i := range 240 {
		x[i] *= float64(i) / 240
		x[len(x)-1-i] *= float64(i) / 240
	}
	return x
}

// strum is an E chord's three low strings, picked one after another, peaking near 0.5 V.
func strum(frames int, rate float64) []float64 {
	dice, x := rand.New(rand.NewPCG(1, 2)), make([]float64, frames)
	for s, hz := range []float64{82.41, 123.47, 164.81} {
		for n := 1.0; n*hz < 6000; n++ {
			size := 0.15 * math.Sin(n*math.Pi/7.3) / n / math.Hypot(1, n*hz/2500)
			z, turn := cmplx.Rect(size, 2*math.Pi*dice.Float64()), cmplx.Exp(complex(-3-n*hz/400, 2*math.Pi*n*hz)/complex(rate, 0))
			for i := range x[s*frames/8:] {
				x[s*frames/8+i] += real(z) * min(1, float64(i)/48)
				z *= turn
			}
		}
	}
	return faded(x)
}

func spectrum(x []float64) []complex128 { return fourier.NewFFT(len(x)).Coefficients(nil, x) }

func decibels(x float64) float64 { return 20 * math.Log10(x) }

func peak(x []float64) (most float64) {
	for _, v := range x {
		most = max(most, math.Abs(v))
	}
	return most
}
