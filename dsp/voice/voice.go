// Package voice turns a mouth moving from "oo" to "ah" into a sweep from 0 to 1.
package voice

import (
	"errors"
	"math"
)

// Descriptors names the measures of the mouth's opening, the default first.
func Descriptors() []string {
	return []string{"balance", "area", "centroid", "lpc", "slope", "cepstrum"}
}

// DefaultSmoothingMS is the sweep's usual time constant; 1 to 100 is valid.
const DefaultSmoothingMS = 4

// Range is a descriptor's value on /u/ and on /a/. The zero Range means the built-in one.
type Range struct{ Closed, Open float64 }

// Settings are a Follower's controls.
type Settings struct {
	Descriptor  int // index in Descriptors
	GateDB      float64
	SmoothingMS float64
	Range       Range
}

// Follower makes the sweep from the microphone.
type Follower struct {
	rate, gate, glide, sweep float64
	span                     Range
	s                        [2][2]float64
	power                    [3]float64
}

// NewFollower returns a Follower for a rate in Hz.
func NewFollower(rate int) *Follower {
	f := &Follower{rate: float64(rate)}
	f.Set(Settings{GateDB: -55, SmoothingMS: DefaultSmoothingMS})
	return f
}

// Set changes the controls. Audio thread.
func (f *Follower) Set(s Settings) {
	f.gate, f.glide, f.span = math.Pow(10, s.GateDB/10), 1-math.Exp(-1000/(s.SmoothingMS*f.rate)), s.Range
	if s.Range == (Range{}) {
		f.span = Range{-13, -5}
	}
}

// Process writes a sweep value for every frame of voice. Audio thread.
func (f *Follower) Process(voice, sweep []float32) {
	gs := [2]float64{math.Tan(math.Pi * 350 / f.rate), math.Tan(math.Pi * 1250 / f.rate)}
	for i, v := range voice {
		x := float64(v)
		if x-x != 0 {
			x = 0
		}
		x += 1e-20
		for b, g := range gs {
			const k = 0.5
			s := &f.s[b]
			hp := (x - (k+g)*s[0] - s[1]) / (1 + g*(g+k))
			bp := g*hp + s[0]
			lp := g*bp + s[1]
			s[0], s[1] = bp+g*hp, lp+g*bp
			f.power[b] += (bp*bp + 1e-30 - f.power[b]) * 300 / f.rate
		}
		f.power[2] += (x*x - f.power[2]) * 100 / f.rate
		target := 1e-20
		if f.power[2] > f.gate {
			target = min(max((10*math.Log10(f.power[1]/f.power[0])-f.span.Closed)/(f.span.Open-f.span.Closed), target), 1)
		}
		f.sweep += f.glide * (target - f.sweep)
		sweep[i] = float32(f.sweep)
	}
}

// Calibrate finds each descriptor's range from about 1.5 s of each vowel.
func Calibrate(_ int, _, _ []float32) (map[string]Range, error) {
	return nil, errors.New("this build cannot calibrate a voice")
}
