package circuit_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"treadle/dsp/internal/butterworth"
	"treadle/dsp/internal/circuit"
	"treadle/dsp/internal/circuit/spice"
)

func rocking(frame int) float64 { return 0.5 - 0.5*math.Cos(2*math.Pi*3*float64(frame)/48000) }

// splatter is the peak above 6 kHz against the whole peak, in dB. On a low tone, that is clicks and zipper noise.
func splatter(y []float64) float64 {
	filter, high := butterworth.HighPass(8, 6000, 48000), make([]float64, len(y))
	for i, v := range y {
		high[i] = filter.Next(v)
	}
	return decibels(peak(high[4800:]) / peak(y))
}

func TestARockingTreadleMakesNoZipperNoise(t *testing.T) {
	r := newRig(gcb95, 48000, 0)
	r.treadle = rocking
	if db := splatter(r.play(tone(330, 0.05, 24000))); !(db < -58) {
		t.Errorf("there is splatter at %.1f dB", db)
	}
}

var changes = []struct {
	name     string
	from, to circuit.Design
}{
	{"every part of a wah up", leastWah, mostWah},
	{"every part of a wah down", mostWah, leastWah},
	{"fuzz up", silicon(0, 250), silicon(1, 1)},
	{"fuzz down", germanium(1, 1), germanium(0, 250)},
	{"screamer up", &screamer{}, &screamer{Amount: 1, Tone: 1}},
	{"screamer down", &screamer{Amount: 1, Tone: 1}, &screamer{}},
}

func TestAChangedPartGlidesToItsOwnSound(t *testing.T) {
	for _, c := range changes {
		t.Run(c.name, func(t *testing.T) {
			quiet := newRig(c.from, 48000, 0.5)
			y := quiet.play(make([]float64, 640))
			quiet.Change(c.to)
			if thump := peak(append(y, quiet.play(make([]float64, 9600))...)); !(thump < 1e-9) {
				t.Errorf("it thumps by %g V", thump)
			}

			x, r := tone(330, 1e-4, 24000), newRig(c.from, 48000, 0.5)
			y = r.play(x[:6000])
			r.Change(c.to)
			y = append(y, r.play(x[6000:])...)
			if db := splatter(y); !(db < -50) {
				t.Errorf("it clicks at %.1f dB", db)
			}
			want := newRig(c.to, 48000, 0.5).play(x)
			if db, _ := spice.Distance(y[19000:], want[19000:], 48000); !(db < 0.1) {
				t.Errorf("it ends %.2f dB from a pedal built that way", db)
			}
		})
	}
}

func TestTurningKnobsWhileRockingAllocatesNothingAndIgnoresTheBuffer(t *testing.T) {
	x := strum(4096, 48000)
	for _, c := range changes {
		play := func(buffer int) []float64 {
			r := newRig(c.from, 48000, 0)
			r.buffer, r.treadle = buffer, rocking
			y := r.play(x[:1000])
			r.Change(c.to)
			r.Mix(0.5, 2)
			r.run.Volts = 3
			return append(y, r.play(x[1000:])...)
		}
		if want := play(256); !slices.Equal(play(1), want) || !slices.Equal(play(37), want) {
			t.Errorf("%s: the sound depends on the buffer", c.name)
		}
		r, y := newRig(c.from, 48000, 0), make([]float64, 256)
		if n := testing.AllocsPerRun(5, func() {
			r.Reset()
			r.playBuffer(y, x[:256])
			r.Change(c.to)
			r.playBuffer(y, x[:256])
		}); n > 0 {
			t.Errorf("%s: %v allocations", c.name, n)
		}
	}
}

// abuses are at +24 dB.
func abuses(frames int) map[string][]float64 {
	dice := rand.New(rand.NewPCG(3, 4))
	return map[string][]float64{
		"a square wave": signal(frames, func(i float64) float64 { return math.Copysign(16, math.Sin(i/5)) }),
		"noise":         signal(frames, func(float64) float64 { return 32*dice.Float64() - 16 }),
		"DC":            signal(frames, func(float64) float64 { return 16 }),
		"no number":     signal(frames, func(float64) float64 { return []float64{math.NaN(), math.Inf(1), -1e30}[dice.IntN(3)] }),
	}
}

func TestItIsItselfAgainASecondAfterAbuse(t *testing.T) {
	const rate = 44100
	after, inputs := append(make([]float64, rate), strum(8192, rate)...), abuses(rate/5)
	inputs["a volt of DC"] = signal(rate/2, func(float64) float64 { return 1 })
	for _, d := range []circuit.Design{leastWah, mostWah, silicon(1, 250), germanium(0, 1), &screamer{Amount: 1, Tone: 1}} {
		t.Run(fmt.Sprintf("%+v", d), func(t *testing.T) {
			t.Parallel()
			want := newRig(d, rate, 0.5).play(after[rate:])
			for name, x := range inputs {
				r := newRig(d, rate, 0.5)
				if top := peak(r.play(x)); name != "no number" && !(top < 50) {
					t.Errorf("%s comes out at %g V", name, top)
				}
				if db, _ := spice.Distance(r.play(after)[rate:], want, rate); !(db < 0.5) {
					t.Errorf("after %s it is %.2f dB from normal", name, db)
				}
			}
		})
	}
}

// BenchmarkInputs sets the worst inputs beside the usual one.
func BenchmarkInputs(b *testing.B) {
	inputs := abuses(4096)
	inputs["guitar"], inputs["silence"] = strum(4096, 48000), make([]float64, 4096)
	b.Run("wah/a part under the treadle", func(b *testing.B) {
		r, turned := newRig(gcb95, 48000, 0.5), *gcb95
		race(b, r, inputs["guitar"], func() {
			turned.SweepNF = 10 + 20*rocking(r.frame)
			r.Change(&turned)
		})
	})
	for name, d := range map[string]circuit.Design{"wah": gcb95, "fuzz": silicon(1, 10), "screamer": &screamer{Amount: 1}} {
		for input, x := range inputs {
			b.Run(name+"/"+input, func(b *testing.B) { race(b, newRig(d, 48000, 0.5), x, func() {}) })
		}
	}
}

// race reports the fastest pass over x.
func race(b *testing.B, r *rig, x []float64, eachBuffer func()) {
	y, fastest := make([]float64, 64), math.Inf(1)
	for b.Loop() {
		start := b.Elapsed()
		for buffer := range slices.Chunk(x, 64) {
			eachBuffer()
			r.playBuffer(y, buffer)
		}
		fastest = min(fastest, float64(b.Elapsed()-start))
	}
	b.ReportMetric(fastest/float64(len(x)), "ns/frame")
}
