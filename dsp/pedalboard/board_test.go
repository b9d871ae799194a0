package pedalboard_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"treadle/dsp/internal/trial"
	"treadle/dsp/pedalboard"
)

func at(position float64) *pedalboard.Foot {
	return &pedalboard.Foot{Position: position, Placed: true, Tempo: 120}
}

// switches is the enabled parameter of every block that has one.
func switches() (names []string) {
	for _, p := range pedalboard.Params() {
		if strings.HasSuffix(p.Name, ".enabled") {
			names = append(names, p.Name)
		}
	}
	return names
}

// anything draws about one in every few of the blocks' knobs from its whole range.
func anything(dice *rand.Rand, every int) string {
	var set []string
	for _, p := range pedalboard.Params() {
		switch _, isSwitch := p.Default.(bool); {
		case dice.IntN(every) > 0:
		case isSwitch:
			set = append(set, fmt.Sprint(p.Name, "=", dice.IntN(3) == 0))
		case p.Choices != nil:
			set = append(set, p.Name+"="+p.Choices[dice.IntN(len(p.Choices))])
		case p.Assignable():
			set = append(set, fmt.Sprint(p.Name, "=", p.Min+(p.Max-p.Min)*min(max(1.4*dice.Float64()-0.2, 0), 1)))
		}
	}
	return strings.Join(set, ",")
}

func anyAssign(dice *rand.Rand) string {
	all := slices.DeleteFunc(pedalboard.Params(), func(p *pedalboard.Param) bool { return !p.Assignable() })
	p := all[dice.IntN(len(all))]
	return fmt.Sprintf("assign1.target=%s, assign1.heel=%v, assign1.toe=%v, assign1.source=%s",
		p.Name, p.Min, p.Max, []string{"pedal", "envelope", "lfo"}[dice.IntN(3)])
}

func anyOrder(dice *rand.Rand) string {
	names := trial.Settings("").Order()
	dice.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	return "chain.order=" + strings.Join(names, " ")
}

func TestBlocksThatAreOffChangeNoBit(t *testing.T) {
	x := trial.Plucks(1, 4800)
	set := anything(rand.New(rand.NewPCG(1, 1)), 1) + "," + strings.Join(switches(), "=false,") + "=false, input.gain_db=0, output.level_db=0, output.limiter=false"
	for _, y := range (&trial.Take{Set: set, Channels: 2}).Play(x) {
		if !slices.Equal(y, x) {
			t.Error("the output differs")
		}
	}
}

func TestAnyBoardIsFiniteAndIgnoresTheBufferSize(t *testing.T) {
	for seed := range uint64(16) {
		dice := rand.New(rand.NewPCG(seed, 3))
		take := trial.Take{Set: anything(dice, 1), Rate: []int{44100, 48000, 96000, 8000}[seed%4], Channels: 1 + int(seed/4%2)}
		for n := 0; n < 10000; n += 1 + dice.IntN(1500) {
			move := trial.Move{At: n, Foot: at(dice.Float64()), Preset: dice.IntN(8) == 0}
			move.Foot.Volume, move.Foot.Bypass = dice.IntN(5) == 0, dice.IntN(9) == 0
			move.Set = []string{"", anything(dice, 3), anything(dice, 3), anyAssign(dice), anyOrder(dice)}[dice.IntN(5)]
			take.Moves = append(take.Moves, move)
		}
		in := [][]float32{trial.Plucks(seed, 10000), trial.Plucks(seed+50, 10000), trial.Plucks(seed+99, 10000)}[:[]int{1, 1, 1, 2, 3}[seed%5]]
		want := take.Play(in...)
		for _, take.Buffer = range []int{1, 37, 5000} {
			for c, got := range take.Play(in...) {
				if loudest := trial.Peak(want[c]); !(loudest < math.MaxFloat32) || trial.Residual(got, want[c]) > -100 {
					t.Errorf("seed %d, channel %d: buffers of %d and 64 are %.0f dB apart; the peak is %g", seed, c, take.Buffer, trial.Residual(got, want[c]), loudest)
				}
			}
		}
	}
}

func TestTheOrderIsTheNamedBlocksInEachOthersPlaces(t *testing.T) {
	for order, want := range map[string]string{
		"":                "gate comp pitch fuzz wah drive amp cab eq mod chorus volume delay reverb looper",
		"wah fuzz":        "gate comp pitch wah fuzz drive amp cab eq mod chorus volume delay reverb looper",
		"looper eq  gate": "looper comp pitch fuzz wah drive amp cab eq mod chorus volume delay reverb gate",
	} {
		if got := strings.Join(trial.Settings("chain.order="+order).Order(), " "); got != want {
			t.Errorf("%q gives %s", order, got)
		}
	}
}

func TestTheAmpIsMonoUntilSomethingBeforeItWidens(t *testing.T) {
	for set, want := range map[string]bool{"reverb.enabled=true, comp.enabled=true": false, "chain.order=delay amp": false, "chain.order=delay amp, delay.enabled=true": true} {
		if trial.Settings(set).Widened("amp") != want {
			t.Errorf("%s: it should be %v", set, want)
		}
	}
}

// A tremolo and a wah do not commute, so each order is one played through the other.
func TestANewOrderDipsForAtMost20ms(t *testing.T) {
	const wah, tremolo = "wah.enabled=true, wah.mid_db=0, wah.q=1,", "mod.effect=tremolo, lfo.rate_hz=20,"
	x := trial.Tone(330, 0.1, 24000)
	play := func(set string, x []float32, moves ...trial.Move) []float32 {
		return (&trial.Take{Set: set, Moves: moves}).Play(x)[0]
	}
	usual, swapped := play(tremolo, play(wah, x)), play(wah, play(tremolo, x))
	y := play(wah+tremolo, x, trial.Move{At: 12001, Set: "chain.order=mod wah"})
	if !slices.Equal(y[:12001], usual[:12001]) || trial.Residual(y[12961:], swapped[12961:]) > -25 || trial.Residual(y[20000:], swapped[20000:]) > -100 {
		t.Errorf("20 ms after the change it is %.0f dB from the new order", trial.Residual(y[12961:], swapped[12961:]))
	}
	if got := trial.Click(y); got > -55 {
		t.Errorf("a click of %.0f dB", got)
	}
	if !slices.Equal(play(wah+tremolo, x, trial.Move{At: 12001, Set: "chain.order=wah fuzz"}), usual) {
		t.Error("moving a block that is off disturbs the sound")
	}
}

func TestAnAssignFollowsItsSourceAlongTheTargetsTaper(t *testing.T) {
	const level = "output.level_db=-1, assign2.target=output.level_db, assign2.heel=-20, assign2.toe=0,"
	const wah = "wah.enabled=true, wah.source=lfo, lfo.depth=0,"
	x := trial.Plucks(1, 4800)
	for story, c := range map[string]struct {
		set  string
		foot pedalboard.Foot
		like string
	}{
		"half way":                         {level, *at(0.5), "output.level_db=-10"},
		"at the toe":                       {level, *at(1), ""},
		"in volume mode it is at the heel": {level, pedalboard.Foot{Position: 1, Placed: true, Volume: true}, "output.level_db=-20"},
		"with no pedal it is as stored":    {level, pedalboard.Foot{Position: 0.5}, "output.level_db=-1"},
		"even in volume mode":              {level, pedalboard.Foot{Position: 0.5, Volume: true}, "output.level_db=-1"},
		"under the LFO":                    {level + "assign2.source=lfo, lfo.depth=0, lfo.center=0.75", *at(0), "output.level_db=-5"},
		"a log taper, backwards":           {wah + "assign4.target=wah.q, assign4.heel=16, assign4.toe=1", *at(0.75), wah + "wah.q=2"},
		"a source's own knob":              {wah + "assign1.target=lfo.center, assign1.heel=0, assign1.toe=0.5", *at(0.5), wah + "lfo.center=0.25"},
	} {
		got, want := (&trial.Take{Set: c.set, Foot: c.foot}).Play(x)[0], (&trial.Take{Set: c.like}).Play(x)[0]
		if residual := trial.Residual(got, want); residual > -100 {
			t.Errorf("%s: %.0f dB apart", story, residual)
		}
	}

	var steps []trial.Move
	for n := 960; n < 24000; n += 960 {
		steps = append(steps, trial.Move{At: n, Foot: at(min(float64(n/960*8)/127, 1))})
	}
	take := trial.Take{Set: level, Foot: *at(0), Moves: steps}
	x = trial.Tone(220, 0.1, 28800)
	if y := take.Play(x)[0]; trial.Click(y) > -70 || !slices.Equal(y[28000:], x[28000:]) {
		t.Errorf("a sweep clicks at %.0f dB, or does not arrive", trial.Click(y))
	}
	now := take.Look()
	now.Assigned(func(param string, value float64) { take.Set = fmt.Sprint(param, " is ", value) })
	if take.Set != "output.level_db is 0" {
		t.Errorf("the snapshot says %s", take.Set)
	}
}
