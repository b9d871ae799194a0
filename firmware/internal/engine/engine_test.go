package engine_test

import (
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"

	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/engine"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/stage"
)

func noise(dice *rand.Rand, frames int) []float32 {
	x := make([]float32, frames)
	for i := range x {
		x[i] = 2*dice.Float32() - 1
	}
	return x
}

// stir moves every parameter, and sometimes loads a preset or taps a tempo.
func stir(s *stage.Stage, dice *rand.Rand) {
	for _, p := range params.Table {
		if p.Bindable() {
			s.Set(p, p.At(dice.Float64()), 0)
		}
	}
	order := s.Settings.Sound.Order()
	dice.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	target := params.Table[dice.IntN(len(params.Table))]
	_ = s.Apply([]string{"chain.order=" + strings.Join(order[:dice.IntN(4)], " ")}, 0)
	_ = s.Apply([]string{"assign1.target=" + target.Name, "assign1.heel=" + params.Text(target.Min), "assign1.toe=" + params.Text(target.Max)}, 0)
	if dice.IntN(4) == 0 {
		s.Load(s.Bank[dice.IntN(len(s.Bank))])
	}
	if actions := params.Actions(); len(actions) > 0 {
		s.Act(actions[dice.IntN(len(actions))])
	}
	s.Tempo, s.Tuning = 60+100*dice.Float64(), dice.IntN(8) == 0
	s.Publish(0)
}

func TestTheCallbackAllocatesNothingWhileEveryControlMoves(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	// The count is the whole process's, so the runtime can add to it by chance. The
	// performance is the same every time, and so is whatever the callback allocates.
	var rounds []int
	for range 3 {
		if rounds = append(rounds, allocatingRound()); slices.Contains(rounds, -1) {
			return
		}
	}
	t.Errorf("the callback allocated in rounds %v", rounds)
}

func allocatingRound() int {
	dice := rand.New(rand.NewPCG(1, 1))
	var taps engine.Taps
	e := engine.New(48000, 2, true, &taps)
	s := stage.New(presets.Factory(), presets.Factory()[0], controls.Map{})
	s.Attach(e, 0)
	var open []*engine.Tap
	for _, point := range []engine.Point{engine.Guitar, engine.Voice, engine.Monitor, engine.Output} {
		open = append(open, taps.Open(point, 12))
	}
	left, right, voice := noise(dice, 3000), noise(dice, 3000), noise(dice, 3000)
	left[7] /= voice[0] - voice[0] // infinity
	in, out := make([][]float32, 2), [][]float32{make([]float32, 3000), make([]float32, 3000)}
	drained, snapshots := make([]float32, 0, 1<<12), make([]engine.Snapshot, 0, 64)

	// The control side may allocate, so only the callback is counted, and every call of it.
	var before, after runtime.MemStats
	for round := range 600 {
		stir(s, dice)
		frames := []int{1, 64, 64, 64, 300, 3000}[dice.IntN(6)]
		in[0], in[1], out[0], out[1] = left[:frames], right[:frames], out[0][:frames], out[1][:frames]
		runtime.Gosched()
		runtime.ReadMemStats(&before)
		e.Process(in, out, voice[:frames])
		runtime.ReadMemStats(&after)
		if after.Mallocs != before.Mallocs {
			return round
		}
		open[round%len(open)].Drain(drained)
		e.Snapshots(snapshots)
	}
	return -1
}

// Under the race detector this proves the hand-overs.
func TestTheLastWordArrivesAndATapLosesNothing(t *testing.T) {
	dice := rand.New(rand.NewPCG(2, 2))
	var taps engine.Taps
	e := engine.New(48000, 1, false, &taps)
	s := stage.New(presets.Factory(), presets.Factory()[0], controls.Map{})
	s.Attach(e, 0)
	tap := taps.Open(engine.Output, 18)
	in, out := [][]float32{noise(dice, 64)}, [][]float32{make([]float32, 64)}
	for i := range 32 {
		in[0][32+i] = -in[0][i] // or the repeats would be a steady offset
	}
	var played, heard []float32
	play := func(buffers int) {
		for range buffers {
			e.Process(in, out, nil)
			played = append(played, out[0]...)
			runtime.Gosched()
		}
	}
	var audio sync.WaitGroup
	audio.Go(func() { play(2000) })
	drained := make([]float32, 0, 1<<18)
	for range 200 {
		stir(s, dice)
		taps.Close(taps.Open(engine.Guitar, 8))
		heard = append(heard, tap.Drain(drained)...)
		e.Snapshots(make([]engine.Snapshot, 0, 64))
	}
	s.Load(s.Bank[0])
	s.Tuning = false
	s.Act("looper.clear")
	_ = s.Apply([]string{"mode=volume", "position=0.5", "bypass=false"}, 0)
	s.Publish(0)
	audio.Wait()
	// Which tails are left ringing depends on how the two threads met. None lasts over a minute.
	for second := 0; second < 65 && (second < 2 || out[0][5] != in[0][5]/4); second++ {
		heard = append(heard, tap.Drain(drained)...)
		play(750)
	}

	if out[0][5] != in[0][5]/4 {
		t.Errorf("the gain ends at %g, not 0.25", out[0][5]/in[0][5])
	}
	if heard = append(heard, tap.Drain(drained)...); !slices.Equal(heard, played) || tap.Dropped() {
		t.Errorf("the tap heard %d frames of %d", len(heard), len(played))
	}
}
