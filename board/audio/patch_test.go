package audio

import (
	"slices"
	"testing"
	"time"

	"treadle/board/audio/internal/guitar"
)

func passThrough(p *patch) *patch {
	p.taps, p.guitars, p.tally = []int{0}, 1, new(tally)
	p.connect(Stream{Rate: 48000, Channels: 1}, func(in, out [][]float32, _ []float32) { copy(out[0], in[0]) })
	return p
}

func TestSoundFadesInAndThenPassesUntouchedAndUndelayed(t *testing.T) {
	p := passThrough(new(patch))
	in, out := [][]float32{slices.Repeat([]float32{1}, 5000)}, planes(2, 5000)
	in[0][4000] = 0.123
	p.process(in, out, false)
	if rise := out[0][:960]; rise[0] > 0.002 || !slices.IsSorted(rise) || rise[479] != 0.5 {
		t.Errorf("the fade starts at %v and is %v after 10 ms", rise[0], rise[479])
	}
	if !slices.Equal(out[0][960:], in[0][960:]) || !slices.Equal(out[0], out[1]) {
		t.Error("the outputs differ from the input")
	}
}

func TestTheCallbackAllocatesNothing(t *testing.T) {
	riff, err := guitar.Open("")
	if err != nil {
		t.Fatal(err)
	}
	feed := riff.Feed(48000)
	feed.Stop() // it runs dry, and that path is counted too
	for _, p := range []*patch{{meter: newInputMeter(Config{Inputs: []int{1}}, 2, 48000)}, {feed: feed}} {
		passThrough(p)
		in, out := planes(2, 64), planes(2, 64)
		if n := testing.AllocsPerRun(1000, func() { p.process(in, out, false) }); n != 0 {
			t.Errorf("%v allocations a buffer", n)
		}
		if starved := p.tally.xruns.Load() > 0; starved != (p.feed != nil) {
			t.Errorf("%d xruns", p.tally.xruns.Load())
		}
	}
}

func TestTheHistogramIsWithinOneStepOfTheTruth(t *testing.T) {
	var h histogram
	if h.quantile(0.5) != 0 {
		t.Error("an empty histogram has a median")
	}
	for i := range 10000 {
		h.add(time.Duration(i+1) * 10 * time.Nanosecond)
	}
	for share, want := range map[float64]time.Duration{0.0001: 10, 0.5: 50_000, 0.999: 99_900, 1: 100_000} {
		if got := h.quantile(share); got < want || got > want+want/16 {
			t.Errorf("quantile %v is %v, want %v", share, got, want)
		}
	}
	if h.add(time.Hour); time.Duration(h.worst.Load()) != time.Hour {
		t.Error("the worst time was lost")
	}
}

func BenchmarkPatch(b *testing.B) {
	p, in, out := passThrough(new(patch)), planes(2, 64), planes(2, 64)
	for b.Loop() {
		p.process(in, out, false)
	}
}
