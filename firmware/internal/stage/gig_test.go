package stage

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/setlists"
	"treadle/midi"
)

const bigSong = `name = "Big song"
program = 30
send = [{ channel = 2, program = 14 }, { channel = 2, cc = 20, value = 127 }]
[[scene]]
name = "Verse"
set = { "output.level_db" = -6 }
send = [{ note = 60, value = 1 }]
[[scene]]
name = "Chorus"
set = { "input.gain_db" = 3 }
[[scene]]
name = "Solo"
send = [{ program = 3 }]
`

// gig is a stage in Big song, and a way to read what it has sent since the last time.
func gig(t *testing.T, bindings string) (*Stage, func() string) {
	song, err := presets.Parse("big.toml", []byte(bigSong))
	if err != nil {
		t.Fatal(err)
	}
	s := New(append(slices.Clone(presets.Factory()), song), song, newStage(t, bindings).Controls)
	var sent []string
	s.Out = func(e midi.Event) { sent = append(sent, e.String()) }
	return s, func() string {
		s.keepUp(time.Minute)
		defer func() { sent = nil }()
		return strings.Join(sent, "; ")
	}
}

// play does actions and assignments, and then shows some values.
func (s *Stage) play(t *testing.T, script string, watch ...string) string {
	for step := range strings.FieldsSeq(script) {
		var number, value uint8
		if _, err := fmt.Sscanf(step, "cc%d:%d", &number, &value); err == nil {
			s.MIDI(cc(number, value), time.Minute)
		} else if _, err := fmt.Sscanf(step, "pc%d", &number); err == nil {
			s.MIDI(program(number), time.Minute)
		} else if !strings.Contains(step, "=") {
			s.do(step)
		} else if err := s.Apply([]string{step}, time.Minute); err != nil {
			t.Fatal(err)
		}
	}
	shown := make([]string, len(watch))
	for i, name := range watch {
		shown[i] = s.show(name)
	}
	return strings.Join(shown, " ")
}

func TestScenes(t *testing.T) {
	for _, c := range []struct{ story, script, want string }{
		{"a preset loads in its first", "scene.2 pc30", "Verse -6 0 4 true false"},
		{"none inherits", "scene.next", "Chorus 0 3 4 true false"},
		{"stepping wraps round", "scene.previous", "Solo 0 0 4 true false"},
		{"one that is lacking is ignored", "scene.2 scene.8 cc69:7", "Chorus 0 3 4 true false"},
		{"an HX Stomp's snapshots", "cc69:2 cc69:9 cc69:9 cc69:8", "Chorus 0 3 4 true false"},
		{"a value that no scene has changes in all", "wah.q=9 scene.2", "Chorus 0 3 9 true true"},
		{"one that any has changes in this one", "input.gain_db=1 scene.3", "Solo 0 0 4 true true"},
		{"so does a block's switch", "wah.enabled scene.3", "Solo 0 0 4 true true"},
		{"and both are there on the way back", "input.gain_db=1 wah.enabled scene.3 scene.1", "Verse -6 1 4 false true"},
		{"a stomp that is undone is no edit", "wah.enabled scene.2 scene.1 wah.enabled", "Verse -6 0 4 true false"},
		{"loading drops the edits", "wah.q=9 output.level_db=1 scene.2 pc30", "Verse -6 0 4 true false"},
		{"a preset with none", "pc0 scene.next scene.1 cc69:0", " 0 0 4 true false"},
	} {
		s, _ := gig(t, "hx")
		got := s.play(t, c.script, "scene", "output.level_db", "input.gain_db", "wah.q", "wah.enabled")
		if got = fmt.Sprint(got, " ", s.Modified()); got != c.want {
			t.Errorf("%s: %s, want %s", c.story, got, c.want)
		}
	}
	s, _ := gig(t, "hx")
	loads := s.loads
	if err := s.Apply([]string{"wah.enabled=false"}, 0); err != nil || s.play(t, "scene.2", "wah.enabled") != "false" || s.loads != loads {
		t.Errorf("--set does not hold in the next scene, or a scene counts as a load; %v", err)
	}
}

func TestASet(t *testing.T) {
	s, _ := gig(t, "default")
	s.Follow(&setlists.Setlist{Name: "Friday", Songs: []setlists.Song{
		{Title: "Opener", Preset: "big SONG", Scene: "chorus", Tempo: 132}, {Title: "Lost", Preset: "gone", Tempo: 100}, {Title: "Closer", Preset: "auto-wah"},
	}}, 0)
	s.PlaySong(0, 0)
	for _, step := range []struct{ story, script, want string }{
		{"the first song", "", "Opener Big song Chorus 132 false"},
		{"nothing is before it", "scene.3 song.previous", "Opener Big song Solo 132 false"},
		{"a missing preset keeps the sound", "song.next", "Lost Big song Solo 100 true"},
		{"a song with no tempo keeps that", "song.next", "Closer auto-wah  100 false"},
		{"nothing is after the last", "pc1 song.next preset.next", "Closer classic  100 false"},
		{"the preset switches follow the list", "preset.previous preset.previous", "Opener Big song Chorus 132 false"},
	} {
		got := s.play(t, step.script, "song", "preset", "scene")
		if got = fmt.Sprint(got, " ", s.Tempo, " ", strings.Contains(fmt.Sprint(s.Warnings()), `"gone"`)); got != step.want {
			t.Errorf("%s: %s, want %s", step.story, got, step.want)
		}
	}
	s.Follow(&setlists.Setlist{Name: "Empty"}, 3)
	if got := s.play(t, "song.next song.previous", "song", "preset"); got != " Big song" {
		t.Errorf("an empty list leads to %s", got)
	}
}

func TestWhatGoesOut(t *testing.T) {
	s, sent := gig(t, `midi = [{cc = 81, target = "bypass", switch = "press", feedback = true}, {cc = 80, target = "mode"},
		{note = 62, channel = 3, target = "scene.3", feedback = true}, {program = 9, target = "tuner"}]`)
	for _, step := range []struct {
		story, script string
		thru          bool
		want          string
	}{
		{"at the start, only the lights", "", false, "CC81 = 0 on channel 1; note 62 = 0 on channel 3"},
		{"nothing unasked", "cc80:0 wah.q=9 scene.2", false, ""},
		{"a stomp", "cc81:127 cc81:0", false, "CC81 = 127 on channel 1"},
		{"a change from elsewhere", "bypass=false", false, "CC81 = 0 on channel 1"},
		{"a scene", "scene.3", false, "program 3 on channel 1; note 62 = 127 on channel 3"},
		{"a preset, then its first scene", "pc30", false, "program 14 on channel 2; CC20 = 127 on channel 2; note 60 = 1 on channel 1; note 62 = 0 on channel 3"},
		{"thru, but for a program that is a switch", "cc5:6 pc9 pc1", true, "CC5 = 6 on channel 1; program 1 on channel 1"},
	} {
		s.Relay(false, step.thru)
		s.play(t, step.script)
		if got := sent(); got != step.want {
			t.Errorf("%s: sent %q, want %q", step.story, got, step.want)
		}
	}
	if s.MIDI(midi.Event{Kind: midi.OutReady}, 0); sent() != "CC81 = 0 on channel 1; note 62 = 0 on channel 3" {
		t.Error("a controller that is plugged in again is left dark")
	}
}

func TestAPresetThatSendsItsOwnProgramDoesNotGoRound(t *testing.T) {
	s, sent := gig(t, "default")
	s.Bank[len(s.Bank)-1].Send = []midi.Event{program(30)}
	for _, step := range []struct {
		story string
		after time.Duration
		sends bool
	}{{"the player loads it", 0, true}, {"slow gear returns it", 300 * ms, false}, {"the player loads it again", 2 * time.Second, true}} {
		s.keepUp(time.Minute + step.after)
		if s.MIDI(from(2, program(30)), time.Minute+step.after); (sent() != "") != step.sends {
			t.Errorf("%s: sending is %v", step.story, !step.sends)
		}
	}
}

func TestTheClockThatGoesOut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, ticks := newStage(t, "default"), make(chan midi.Event, 1000)
		s.Out = func(e midi.Event) { ticks <- e }
		s.Relay(true, true)
		time.Sleep(5*time.Second - ms)
		if len(ticks) != 10*24 {
			t.Errorf("%d ticks in ten beats at 120", len(ticks))
		}
		for i := range 48 {
			s.MIDI(midi.Event{Kind: midi.Clock}, time.Duration(i)*10*ms)
		}
		s.Stomp(s.Controls.Bindings[4].Target, time.Second)
		s.Stomp(s.Controls.Bindings[4].Target, 2*time.Second)
		s.keepUp(0)
		time.Sleep(5 * time.Second)
		s.Relay(false, false)
		time.Sleep(time.Second)
		if len(ticks) != 15*24 {
			t.Errorf("%d ticks after five more at a tapped 60, past another clock", len(ticks))
		}
	})
}
