package board

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestEveryFootswitchOfTheVirtualBoard(t *testing.T) {
	play(t, profile(t, "virtual"), nil, func(r *rig) {
		for _, c := range []struct {
			name string
			down time.Duration
			want string
		}{
			{"toe", 0, "mode"},
			{"Toe", 3 * time.Second, "mode"},
			{"bypass", 100 * ms, "bypass"},
			{"previous", 100 * ms, "preset.previous"},
			{"previous", time.Second, "save"},
			{"next", 0, "preset.next"},
			{"next", time.Second, "tuner"},
			{"tap", 50 * ms, "tap"},
		} {
			r.work("footswitch", c.name, 1)
			r.wait(c.down)
			r.work("footswitch", c.name, 0)
			r.wait(200 * ms)
			r.told(c.want)
		}
		r.work("footswitch", "toe", 1)
		r.wait(0)
		r.told("mode")
		if got := r.look("footswitch"); got != "#...." {
			t.Errorf("the switches look like %s", got)
		}
		r.work("footswitch", "tap", 1, 0, 1, 0, 1, 1, 0)
		r.wait(time.Second)
		r.told("tap", "tap", "tap")
		r.warned()
	})
}

func TestPotsSpeakAtBootAndTheJackOnlyWhenRocked(t *testing.T) {
	play(t, profile(t, "virtual"), nil, func(r *rig) {
		r.wait(time.Minute)
		atRest := r.movements()
		for _, pot := range []string{"pot q wah.q", "pot mix wah.mix", "pot level output.level_db"} {
			if got := atRest[pot]; len(got) != 1 || math.Abs(got[0]-0.5) > 0.003 {
				t.Errorf("%s said %v", pot, got)
			}
		}
		if len(atRest) != 3 {
			t.Errorf("at rest: %v", atRest)
		}
		for _, place := range []float64{0, 0.25, 1, 0.8} {
			r.work("expression", "treadle", place)
			r.work("pot", "mix", place)
			r.wait(time.Second)
			moved := r.movements()
			for _, part := range []string{"jack treadle position", "pot mix wah.mix"} {
				tolerance := 0.003 * math.Ceil(place*(1-place)) // none at the ends
				if got := moved[part]; len(moved) != 2 || math.Abs(got[len(got)-1]-place) > tolerance {
					t.Fatalf("moved to %v: %v", place, moved)
				}
			}
		}
	})
}

func TestUnusualPartsWorkOnTheVirtualBoardFromTheFirstMoment(t *testing.T) {
	p := profile(t, "testdata/format-1.toml")
	p.Virtual = true
	play(t, p, nil, func(r *rig) {
		r.work("footswitch", "toe", 1, 0, 1, 0)
		r.work("pot", "mix", 1)
		r.work("expression", "treadle", 0)
		r.wait(time.Second)
		r.told("mode", "mode")
		moved := r.movements()
		if pot, jack := moved["pot mix wah.mix"], moved["jack treadle position"]; slices.Max(pot) != 1 || !slices.Equal(jack, []float64{0}) {
			t.Errorf("moved %v", moved)
		}
		r.work("footswitch", "side", 1, 0)
		r.wait(time.Second)
		r.told("bypass")
		for _, step := range []struct {
			lamps Lamps
			want  string
		}{{Lamps{Audio: true}, ".#"}, {Lamps{Audio: true, Clip: true, Bypass: true}, "#."}} {
			r.Show(step.lamps)
			r.wait(100 * ms)
			if got := r.look("led") + r.look("relay"); got != step.want {
				t.Errorf("%+v: the LED and the relay are %s", step.lamps, got)
			}
		}
	})
}

func TestTheVirtualPortRunsTheWireParser(t *testing.T) {
	play(t, profile(t, "virtual"), nil, func(r *rig) {
		for _, piece := range []string{"\xB0\x0B", "\x10\x0B", "\xC0\x05"} {
			if err := r.SendMIDI([]byte(piece)); err != nil {
				t.Fatal(err)
			}
		}
		r.told("CC11 = 16 on channel 1", "program 5 on channel 1")
		if ports := r.Ports(); !slices.Equal(ports, []string{"virtual"}) {
			t.Errorf("ports %q", ports)
		}
		r.Close()
		if err := r.SendMIDI([]byte{0xC0, 1}); err == nil {
			t.Error("a closed board took MIDI")
		}
		r.told()
	})
}

func TestWorkRefusesWhatAFootCannotDo(t *testing.T) {
	play(t, profile(t, "virtual"), nil, func(r *rig) {
		for _, c := range []struct {
			kind, name string
			value      float64
			want       string
		}{
			{"pot", "tone", 1, "choose from q, mix, level"},
			{"led", "mode", 1, `no "led" to work`},
			{"pot", "q", 1.5, "from 0 to 1"},
			{"expression", "treadle", math.NaN(), "from 0 to 1"},
		} {
			if err := r.Work(c.kind, c.name, c.value); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s %s: got %v, want %q", c.kind, c.name, err, c.want)
			}
		}
		stomps := 0
		for ; stomps < 1000 && r.Work("footswitch", "tap", 1) == nil; stomps++ {
			r.work("footswitch", "tap", 0)
		}
		if stomps == 1000 {
			t.Error("stomps queue up without limit")
		}
		r.wait(time.Minute)
		r.told(slices.Repeat([]string{"tap"}, stomps)...)
	})
	play(t, profile(t, "desktop"), new(bench), func(r *rig) {
		if r.Work("pot", "q", 1) == nil || r.SendMIDI([]byte{0xF8}) == nil || r.Panel() != nil {
			t.Error("a real board has simulated parts")
		}
	})
}
