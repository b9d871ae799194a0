package gpio

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// reports puts 10-bit readings through a filter.
func reports(filter func(float64) (float64, bool), counts ...[]int) (values []float64) {
	for _, count := range slices.Concat(counts...) {
		if value, changed := filter(float64(min(max(count, 0), 1023)) / 1023); changed {
			values = append(values, value)
		}
	}
	return values
}

func series(n int, at func(i int) int) []int {
	counts := make([]int, n)
	for i := range counts {
		counts[i] = at(i)
	}
	return counts
}

func still(count, n int) []int { return series(n, func(int) int { return count }) }

func ramp(from, to, n int) []int {
	return series(n, func(i int) int { return from + (to-from)*(i+1)/n })
}

func resting(dice *rand.Rand, count, n int) []int {
	return series(n, func(int) int { return count - 3 + dice.IntN(7) })
}

func TestPot(t *testing.T) {
	for _, c := range []struct {
		story  string
		counts [][]int
		want   []float64
	}{
		{"jitter from one extreme to the other", [][]int{still(509, 5), still(515, 5), still(509, 5)}, []float64{509.0 / 1023}},
		{"single spikes", [][]int{still(512, 5), {1023}, still(512, 5), {0}, still(512, 5)}, []float64{512.0 / 1023}},
		{"a spike in the very first reading", [][]int{{1023}, still(512, 5)}, []float64{512.0 / 1023}},
		{"a fast turn up", [][]int{still(512, 3), {900, 1015, 1023}}, []float64{512.0 / 1023, 900.0 / 1023, 1}},
		{"a fast turn down", [][]int{still(512, 3), {120, 8, 0}}, []float64{512.0 / 1023, 120.0 / 1023, 0}},
		{"the last nudge to the end is within the jitter", [][]int{still(1010, 50), still(1014, 5), still(1010, 5)}, []float64{1010.0 / 1023, 1}},
	} {
		if got := reports(new(Pot).Filter, c.counts...); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.story, got, c.want)
		}
	}
}

func TestAPotRestsAtBootAndAfterEveryTurn(t *testing.T) {
	for seed := range uint64(200) {
		dice := rand.New(rand.NewPCG(seed, 0))
		pot, to := new(Pot), 20+dice.IntN(400)
		if got := reports(pot.Filter, resting(dice, 512, 1000)); len(got) != 1 {
			t.Fatalf("seed %d: at rest it said %v", seed, got)
		}
		turn := reports(pot.Filter, ramp(512, to, 1+dice.IntN(200)), resting(dice, to, 50))
		if got := turn[len(turn)-1] * 1023; math.Abs(got-float64(to)) > 3.001 {
			t.Fatalf("seed %d: turned to %d, it said %v", seed, to, got)
		}
		if got := reports(pot.Filter, resting(dice, to, 1000)); got != nil {
			t.Fatalf("seed %d: after the turn it said %v", seed, got)
		}
	}
}

func TestASlowSweepComesCountByCount(t *testing.T) {
	got := reports(new(Pot).Filter, still(100, 3), ramp(100, 900, 1600))
	if len(got) < 790 || !slices.IsSorted(got) {
		t.Errorf("800 counts came as %d values: %v", len(got), got)
	}
}

// A jack is read 200 times a second.
func TestAJackSaysNothingUntilItIsRocked(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 0))
	hum := func(hertz, size float64) []int {
		return series(4000, func(i int) int { return 400 + int(size*math.Sin(2*math.Pi*hertz*float64(i)/200+1)) })
	}
	const silent = -1
	for _, c := range []struct {
		story  string
		counts [][]int
		last   float64
	}{
		{"left at the heel", [][]int{resting(dice, 0, 4000)}, silent},
		{"an empty socket, pulled up", [][]int{resting(dice, 1023, 4000)}, silent},
		{"an empty socket reads anything", [][]int{series(40000, func(int) int { return dice.IntN(1024) })}, silent},
		{"an empty socket picks up 50 Hz", [][]int{hum(50, 300)}, silent},
		{"an empty socket picks up 60 Hz", [][]int{hum(60, 300)}, silent},
		{"hum starts later", [][]int{still(400, 100), hum(50, 300)}, silent},
		{"an empty socket drains at boot", [][]int{ramp(700, 0, 200), still(0, 400)}, silent},
		{"an empty socket drifts for a minute", [][]int{ramp(700, 0, 12000)}, silent},
		{"the stage shakes", [][]int{still(0, 100), still(30, 20), still(0, 100)}, silent},
		{"a foot rocks it to the toe", [][]int{resting(dice, 0, 100), ramp(0, 1023, 60), still(1023, 5)}, 1},
		{"a ten-second swell", [][]int{still(0, 100), ramp(0, 1023, 2000), still(1023, 5)}, 1},
		{"it jumps and stays", [][]int{still(512, 100), still(0, 20)}, 0},
		{"the plug is pulled, and it hums at 50 Hz", [][]int{still(0, 100), ramp(0, 900, 60), hum(50, 205)[:25]}, 1},
		{"at 60 Hz, from the heel", [][]int{still(500, 100), ramp(500, 0, 60), hum(60, 205)}, 1},
		{"faintly", [][]int{still(0, 100), ramp(0, 900, 60), hum(60, 45)}, 1},
		{"with every reading a third late", [][]int{still(0, 100), ramp(0, 900, 60), hum(80, 205)}, 1},
		{"it goes back in at the heel", [][]int{still(0, 100), ramp(0, 900, 60), hum(50, 205), still(0, 400)}, 1},
		{"and is rocked", [][]int{still(0, 100), ramp(0, 900, 60), hum(50, 205), still(1023, 40), ramp(1023, 0, 60), still(0, 5)}, 0},
		{"a foot flutters ten times a second", [][]int{still(0, 100), still(400, 20), hum(10, 400), still(0, 5)}, 0},
		{"a worn track crackles on the way to the heel", [][]int{still(0, 100), ramp(0, 900, 60), {300, 900, 200, 0, 700}, still(0, 10)}, 0},
		{"once rocked, it is followed back to where it lay", [][]int{still(0, 100), ramp(0, 300, 40), ramp(300, 0, 40), still(0, 5)}, 0},
	} {
		got := reports(new(Jack).Filter, c.counts...)
		if last := append([]float64{silent}, got...)[len(got)]; last != c.last {
			t.Errorf("%s: said %d values, the last %v; want %v", c.story, len(got), last, c.last)
		}
	}
}
