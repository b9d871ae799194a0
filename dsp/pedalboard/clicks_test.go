package pedalboard_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"treadle/dsp/internal/trial"
	"treadle/dsp/pedalboard"
)

// distorts is the blocks whose own harmonics would hide a click. They have tests of their own.
var distorts = map[string]bool{"fuzz": true, "drive": true, "amp": true, "circuit": true}

// Every block is held to this, a new one included: its switch, each choice, and each knob
// thrown from end to end and stepped as a MIDI knob steps it.
func TestNoSwitchChoiceOrKnobClicks(t *testing.T) {
	x := trial.Tone(220, 0.02, 24000)
	for n := range 2400 {
		x[n] *= float32(math.Pow(math.Sin(math.Pi/2*float64(n)/2400), 2))
	}
	for _, p := range pedalboard.Params() {
		group, key, _ := strings.Cut(p.Name, ".")
		if distorts[group] || p.Name == "mod.enabled" {
			continue
		}
		var values []any
		switch {
		case p.Choices != nil:
			for _, choice := range p.Choices {
				if !distorts[choice] {
					values = append(values, choice)
				}
			}
		case p.Assignable():
			values = []any{p.Min, p.Max, p.Default, p.Min + 0.3*(p.Max-p.Min), p.Min + 0.36*(p.Max-p.Min), p.Min + 0.42*(p.Max-p.Min), p.Min}
		case key == "enabled":
			values = []any{false, true, false, true}
		}
		take := trial.Take{Set: "mod.effect=flanger, mod.enabled=false, eq.mid_db=9, delay.time_ms=30,", Channels: 2}
		switch p.Block {
		case "envelope", "lfo":
			take.Set += "wah.enabled=true, wah.source=" + p.Block
		case "input", "output", "volume", "looper", "pedal", "chain", "assign1", "assign2", "assign3", "assign4":
			take.Foot = pedalboard.Foot{Position: 0.5, Placed: true, Volume: true}
		default:
			take.Set += p.Block + ".enabled=true"
		}
		for i, value := range values {
			take.Moves = append(take.Moves, trial.Move{At: 5000 + 1103*i, Set: fmt.Sprint(p.Name, "=", value)})
		}
		for c, y := range take.Play(x) {
			if got := trial.Click(y); got > -50 {
				t.Errorf("%s, channel %d: a click of %.0f dB", p.Name, c, got)
			}
		}
	}
}

func TestAMonoBlockAfterAChorusGainsAndLosesItsSecondSideQuietly(t *testing.T) {
	x := trial.Tone(220, 0.1, 24000)
	const board = "wah.enabled=true, chain.order=chorus wah,"
	moves := []trial.Move{{At: 6001, Set: "chorus.enabled=true"}, {At: 14001, Set: "chorus.enabled=false"}}
	y := (&trial.Take{Set: board, Channels: 2, Moves: moves}).Play(x)
	if trial.Click(y[1]) > -70 || trial.Residual(y[1][9000:14000], y[0][9000:14000]) < -10 || trial.Residual(y[1][17000:], y[0][17000:]) > -200 {
		t.Errorf("a click of %.0f dB, or it is not stereo only while the chorus is on", trial.Click(y[1]))
	}
}
