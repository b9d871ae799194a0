package voice

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"treadle/dsp/internal/butterworth"
)

// riff is four seconds of notes and chords, soft and hard, at 16 kHz.
func riff() (sound []float32) {
	for i, strings := range [][]float64{{110}, {196, 246.9, 293.7}, {329.6}, {82.4, 123.5, 164.8}, {784}, {146.8, 220, 293.7, 370}, {440}, {}} {
		var pairs []float64
		for _, hz := range strings {
			for k := 1.0; k <= 8; k++ {
				pairs = append(pairs, k*hz, 0.03*float64(1+i%3)/k)
			}
		}
		for n, x := range sines(500, 16000, pairs...) {
			sound = append(sound, x*float32(math.Exp(-float64(n)/5000)))
		}
	}
	return sound
}

// onStage clips a guitar, plays it through a speaker 15 ms away, and adds half a second of echoes.
func onStage(guitar []float32, drive float64) []float32 {
	speaker := slices.Concat(butterworth.HighPass(2, 120, 16000), butterworth.LowPass(4, 3500, 16000))
	loud, heard := make([]float32, len(guitar)), make([]float32, len(guitar))
	for i, x := range guitar {
		loud[i] = float32(speaker.Next(math.Tanh(drive * float64(x))))
	}
	dice := rand.New(rand.NewPCG(4, 4))
	for delay, gain := 240, 1.0; delay < 8000; delay += 1 + dice.IntN(300) {
		for i, x := range loud[:len(loud)-delay] {
			heard[delay+i] += float32(gain) * x
		}
		gain = 0.4 * dice.NormFloat64() * math.Pow(10, -3*float64(delay)/8000)
	}
	return heard
}

func over(mic, guitar []float32, buffer int) []float32 {
	f, sweep := NewFollower(16000), make([]float32, len(mic))
	for at := 0; at < len(mic); at += buffer {
		end := min(at+buffer, len(mic))
		f.ProcessOver(mic[at:end], guitar[at:end], sweep[at:end])
	}
	return sweep
}

func TestTheAmpAloneLeavesTheWahShutAndASingerOverItDoesNot(t *testing.T) {
	guitar := riff()
	for _, drive := range []float64{0.1, 5, 50} {
		amp := at(-35, onStage(guitar, drive))
		if slices.Max(trace(using(balance), 16000, amp)) < 0.9 {
			t.Fatalf("drive %v: the amp would not have opened the wah anyway", drive)
		}
		for _, gain := range []float64{0, 5} {
			if most := slices.Max(over(mix(amp, gain, amp), guitar, 64)); most > 0.05 {
				t.Errorf("drive %v, %v times as loud: the amp opens the wah to %v", drive, 1+gain, most)
			}
		}
		for _, s := range singers[:3] {
			const from = 1300 * 16
			sung := make([]float32, len(amp))
			copy(sung[from:], s.wow(16000))
			sweep := over(mix(amp, 1, sung), guitar, 64)
			ah, after := sweep[from+16*(vowelMS+30):from+16*2*vowelMS], sweep[from+16*(3*vowelMS+100):]
			if slices.Min(ah) < 0.7 || slices.Max(after) > 0.3 {
				t.Errorf("drive %v: the %s's ah is %v, and the wah then opens to %v", drive, s.name, slices.Min(ah), slices.Max(after))
			}
		}
	}
}

func TestOverAGuitarNoBufferSizeMattersAndNothingAllocates(t *testing.T) {
	guitar := riff()[:32000]
	mic := mix(at(-35, onStage(guitar, 5)), 1, slices.Repeat(woman.wow(16000), 4))
	want := over(mic, guitar, len(mic))
	for _, buffer := range []int{1, 37} {
		if !slices.Equal(over(mic, guitar, buffer), want) {
			t.Errorf("buffers of %d frames give another sweep", buffer)
		}
	}
	f := NewFollower(16000)
	f.Process(mic, want)
	if !slices.Equal(over(mic, slices.Repeat([]float32{0, float32(math.NaN())}, 16000), 64), want) {
		t.Error("a silent guitar changes the sweep")
	}
	if n := testing.AllocsPerRun(1, func() { f.ProcessOver(mic, guitar, want) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
