package stage

import (
	"math"
	"strings"
	"testing"
	"time"

	"treadle/midi"
)

func TestALostControllerLeavesNoSilence(t *testing.T) {
	const bindings = `midi = [{cc = 11, target = "position"}, {cc = 80, target = "mode"}, {cc = 83, target = "tuner"}, {cc = 7, target = "output.level_db"}]`
	lost, heel, volume := midi.Event{Kind: midi.Lost, Port: 1}, from(1, cc(11, 0)), from(2, cc(80, 0))
	type timeline = map[time.Duration][]midi.Event // by the second
	for _, c := range []struct {
		story       string
		events      timeline
		watch, want string // at 7 s
		warns       bool
	}{
		{"left at the heel, it stays silent", timeline{0: {heel, volume}}, "position", "0", false},
		{"unplugged there, it comes up", timeline{0: {heel, volume}, 1: {lost}}, "position", "1", true},
		{"but not for 3 s", timeline{0: {heel, volume}, 4: {lost}}, "position", "0", true},
		{"nor if it is back by then", timeline{0: {heel, volume}, 1: {lost}, 3: {{Kind: midi.Back, Port: 1}}}, "position", "0", false},
		{"nor when another port goes", timeline{0: {heel, volume}, 1: {from(2, lost)}}, "position", "0", false},
		{"a volume of 10% holds", timeline{0: {from(1, cc(11, 41)), volume}, 1: {lost}}, "position", "0.32283", false},
		{"so does a wah at the heel", timeline{0: {heel}, 1: {lost}}, "position", "0", false},
		{"until it becomes the volume", timeline{0: {heel}, 1: {lost}, 5: {volume}}, "position", "1", true},
		{"the next position takes over", timeline{0: {heel, volume}, 1: {lost}, 6: {heel}}, "position", "0", false},
		{"another pedal has it already", timeline{0: {heel, volume}, 1: {lost}, 2: {from(2, heel)}}, "position", "0", false},
		{"a pedal on the output level", timeline{0: {from(1, cc(7, 0))}, 1: {lost}}, "output.level_db", "0", true},
		{"a tuner that nothing could switch off", timeline{0: {from(1, cc(83, 127))}, 1: {lost}}, "tuner", "false", true},
	} {
		s := newStage(t, bindings)
		for now := time.Duration(0); now <= 7*time.Second; now += 20 * ms {
			if now%time.Second == 0 {
				for _, e := range c.events[now/time.Second] {
					s.MIDI(e, now)
				}
			}
			before := s.Settings.Position
			if s.keepUp(now); math.Abs(s.Settings.Position-before) > 0.021 {
				t.Fatalf("%s: it leaps to %g", c.story, s.Settings.Position)
			}
		}
		if got := s.show(c.watch); got != c.want || (s.Warnings() != nil) != c.warns {
			t.Errorf("%s: %s is %s, want %s; warnings %q", c.story, c.watch, got, c.want, s.Warnings())
		}
	}
}

func TestNorDoesOneThatIsAssignedToTheLevel(t *testing.T) {
	s := newStage(t, "default", "assign1.target=output.level_db", "assign1.heel=-60", "assign1.toe=0")
	s.MIDI(from(1, cc(11, 0)), 0)
	s.MIDI(midi.Event{Kind: midi.Lost, Port: 1}, 0)
	for now := time.Duration(0); now < 5*time.Second; now += 20 * ms {
		s.keepUp(now)
	}
	if s.Settings.Position != 1 {
		t.Errorf("the treadle is left at %g", s.Settings.Position)
	}
}

func TestVolumeModeSaysThatItHoldsALevelDown(t *testing.T) {
	s := newStage(t, "default", "assign1.target=output.level_db", "assign1.heel=-60", "assign1.toe=0", "mode=volume", "position=1")
	if said := s.Warnings(); len(said) != 1 || !strings.Contains(said[0], "assign1 holds output.level_db at its heel, -60 dB") {
		t.Errorf("it warns %q", said)
	}
}

func TestAMapThatDropsTheTreadleLeavesNoSilence(t *testing.T) {
	for next, want := range map[string]float64{"fcb1010": 1, "default": 0} {
		s := newStage(t, "default", "mode=volume")
		s.MIDI(from(1, cc(11, 0)), 0)
		s.Rebind(newStage(t, next).Controls, 0)
		for now := time.Duration(0); now < 5*time.Second; now += 20 * ms {
			s.MIDI(from(1, cc(11, 0)), now)
			s.keepUp(now)
		}
		if s.Settings.Position != want {
			t.Errorf("with %s the treadle is left at %g", next, s.Settings.Position)
		}
	}
}
