package pedalboard

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/nam/namtest"
)

func readCapture(t testing.TB, c namtest.Capture) *Capture {
	t.Helper()
	capture, err := ReadCapture(c.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	return capture
}

func noisyImpulse(t testing.TB, taps int) *Impulse {
	t.Helper()
	dice, h := rand.New(rand.NewPCG(1, 1)), make([]float32, taps)
	for i := range h {
		h[i] = float32(dice.NormFloat64() * math.Exp(-3*float64(i)/float64(taps)))
	}
	impulse, err := NewImpulse(48000, h)
	if err != nil {
		t.Fatal(err)
	}
	return impulse
}

func TestACaptureDescribesItself(t *testing.T) {
	file := namtest.Container(namtest.A2(3), namtest.A2(8))
	file.File["metadata"] = namtest.Object{"name": "Crunch", "gear_type": "amp_cab"}
	info := readCapture(t, file).Info()
	if want := (ModelInfo{Kind: "A2 Full", Rate: 48000, Weights: 12146, MultiplyAdds: 11776, Field: 6347}); info.Full != want {
		t.Errorf("the full model is %+v", info.Full)
	}
	if info.Name != "Crunch" || !info.HasCab || info.Lite.Weights != 1871 || readCapture(t, namtest.A1(4)).Info().Lite != nil {
		t.Errorf("it is %+v", info)
	}
}

func TestAFileSaysWhatAChannelTakesAndPlaysWithNoMore(t *testing.T) {
	for name, ready := range map[string]Ready{
		"a capture":           readCapture(t, namtest.A2(8)).Ready(44100, false),
		"an impulse response": noisyImpulse(t, 24000).Ready(44100),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		player := ready.Data.(interface{ Player() block.Player }).Player()
		runtime.ReadMemStats(&after)
		if taken := float64(after.TotalAlloc - before.TotalAlloc); math.Abs(taken/float64(ready.ChannelBytes)-1) > 0.1 {
			t.Errorf("%s takes %.0f bytes, and says %d", name, taken, ready.ChannelBytes)
		}
		run := block.Run{Audio: [][]float32{make([]float32, 256)}}
		if n := testing.AllocsPerRun(8, func() { player.Process(&run); player.Reset() }); n != 0 {
			t.Errorf("%s allocates as it plays", name)
		}
		if ns := fileCost(player, 64); !(ns > 0) || math.IsInf(ns, 0) {
			t.Errorf("%s costs %g ns a frame", name, ns)
		}
	}
}

// BenchmarkCost is what cmd/treadle/bench/amp/run prints: the whole block, in buffers of 64 frames.
func BenchmarkCost(b *testing.B) {
	report := func(name string, multiplyAdds int, cost func() float64) {
		b.Run(name, func(b *testing.B) {
			best := math.Inf(1)
			for b.Loop() {
				best = min(best, cost())
			}
			b.ReportMetric(best, "ns/frame")
			b.ReportMetric(float64(multiplyAdds), "products/frame")
		})
	}
	for _, c := range []namtest.Capture{namtest.A2(8), namtest.A2(3), namtest.A1(16), namtest.A1(12), namtest.A1(8), namtest.A1(4), namtest.LSTM(2, 16)} {
		c.File["sample_rate"] = 48000
		capture := readCapture(b, c)
		model := capture.Info().Full
		report(model.Kind, model.MultiplyAdds, func() float64 { return capture.Cost(48000, 64, false) })
	}
	for _, taps := range []int{2048, 24000} {
		impulse := noisyImpulse(b, taps)
		report(fmt.Sprint("cab ", taps), taps, func() float64 { return impulse.Cost(48000, 64) })
	}
}
