package voice

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

func TestTheBufferLengthChangesNothing(t *testing.T) {
	wow, dice := man.wow(44100), rand.New(rand.NewPCG(5, 6))
	for d := range descriptors {
		whole, cut := make([]float32, len(wow)), make([]float32, len(wow))
		once, often := NewFollower(44100), NewFollower(44100)
		once.Set(using(d))
		once.Process(wow, whole)
		for from := 0; from < len(wow); {
			to := min(from+dice.IntN(200), len(wow))
			often.Set(using(d))
			often.Process(wow[from:to], cut[from:to])
			from = to
		}
		if !slices.Equal(whole, cut) {
			t.Errorf("%s depends on the buffers", descriptors[d].name)
		}
	}
}

func TestChangingDescriptorMidSongNeitherJumpsNorAllocates(t *testing.T) {
	const rate = 48000
	ah := woman.sing(woman.ah, 200, rate) // whole periods, so it loops
	f, sweep := NewFollower(rate), make([]float32, len(ah))
	for from := range descriptors {
		for to := range descriptors {
			var before float32
			allocations := testing.AllocsPerRun(1, func() {
				f.Set(using(from))
				f.Process(ah, sweep)
				before = sweep[len(sweep)-1]
				f.Set(using(to))
				f.Process(ah, sweep)
			})
			fastest := 0.0
			for i := 0; i < len(sweep); i += rate / 1000 {
				fastest, before = max(fastest, math.Abs(float64(sweep[i]-before))), sweep[i]
			}
			want := trace(using(to), rate, ah)[199]
			// Unfaded, the sweep would move by 0.3 in a millisecond. The cepstrum's own steps are 0.07.
			if allocations != 0 || fastest > 0.1 || math.Abs(float64(before)-want) > 0.1 {
				t.Errorf("%s to %s: %v allocations, %.3f in a millisecond, ending at %.2f for %.2f",
					descriptors[from].name, descriptors[to].name, allocations, fastest, before, want)
			}
		}
	}
}

func TestSmoothingIsATimeConstant(t *testing.T) {
	s := using(balance)
	s.SmoothingMS = 100
	if got := trace(s, 16000, man.sing(man.ah, 200, 16000))[100]; math.Abs(got-(1-1/math.E)) > 0.02 {
		t.Errorf("%.3f of the way after 100 ms", got)
	}
}

func TestABrokenInputIsSurvived(t *testing.T) {
	nan, inf := float32(math.NaN()), float32(math.Inf(1))
	wreck := slices.Repeat([]float32{nan, inf, math.MaxFloat32, -inf, 1e-44, -math.MaxFloat32, 1, 1}, 400)
	sound := slices.Concat(wreck, make([]float32, 4800), woman.wow(16000))
	for d := range descriptors {
		sweep := trace(using(d), 16000, sound)
		if slices.ContainsFunc(sweep, func(u float64) bool { return !(u >= 0 && u <= 1) }) || slices.Max(sweep[500:]) < 0.3 {
			t.Errorf("%s left 0 to 1, or never came back", descriptors[d].name)
		}
	}
	senseless := Settings{Descriptor: 99, GateDB: DefaultGateDB, Range: Range{math.NaN(), 3}}
	if !tracked(trace(senseless, 16000, man.wow(16000))) {
		t.Error("settings that make no sense do not fall back to balance")
	}
}

func TestAFramesStepsFitItsHop(t *testing.T) {
	const most = 2 + candidates/perStep // slope's
	for rate := 8000; rate <= 384000; rate += 4700 {
		if f := NewFollower(rate).frames; most*f.stride >= f.hop {
			t.Errorf("at %d Hz, %d steps of %d samples overrun a hop of %d", rate, most, f.stride, f.hop)
		}
	}
}

// BenchmarkSlowestBuffer times each 64-frame buffer of a "wow" and the silence
// after it at 48 kHz. A buffer's cost is its least over all the runs, which
// leaves out the machine's other work.
func BenchmarkSlowestBuffer(b *testing.B) {
	const rate, frames = 48000, 64
	sound, sweep := append(man.wow(rate), make([]float32, rate)...), make([]float32, frames)
	for d := range descriptors {
		b.Run(descriptors[d].name, func(b *testing.B) {
			costs := slices.Repeat([]time.Duration{time.Hour}, len(sound)/frames)
			for b.Loop() {
				f := NewFollower(rate)
				f.Set(using(d))
				for i := range costs {
					start := time.Now()
					f.Process(sound[i*frames:][:frames], sweep)
					costs[i] = min(costs[i], time.Since(start))
				}
			}
			slowest := slices.Max(costs)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(slowest.Seconds()*1e6, "slowest-µs")
			b.ReportMetric(slowest.Seconds()*100*rate/frames, "slowest-%")
			b.ReportMetric(slices.Max(costs[len(costs)-100:]).Seconds()*1e6, "silent-µs")
		})
	}
}

func ExampleFollower() {
	const rate = 48000
	follower, sweep := NewFollower(rate), make([]float32, rate/10)
	// One tone stands for each vowel's first formant.
	for _, hz := range []float64{350, 800} {
		voice := make([]float32, len(sweep))
		for i := range voice {
			voice[i] = float32(0.1 * math.Sin(2*math.Pi*hz*float64(i)/rate))
		}
		follower.Process(voice, sweep)
		fmt.Printf("%v Hz: %.1f\n", hz, sweep[len(sweep)-1])
	}
	// Output:
	// 350 Hz: 0.0
	// 800 Hz: 1.0
}
