package main

import (
	"bufio"
	"io"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"treadle/board/wav"
	"treadle/firmware/remote"
)

// converse runs a command that prompts. After each prompt it calls the next step
// and presses Enter, and it returns the last line that the command printed.
func (r *rig) converse(args []string, steps ...func()) string {
	r.t.Helper()
	var answers syncBuffer
	cmd := r.command(args...)
	cmd.Stdout = &answers
	keyboard, _ := cmd.StdinPipe()
	prompts, _ := cmd.StderrPipe()
	if err := cmd.Start(); err != nil {
		r.t.Fatal(err)
	}
	lines := bufio.NewReader(prompts)
	for _, step := range steps {
		_, _ = lines.ReadString('\n')
		step()
		_, _ = io.WriteString(keyboard, "\n")
	}
	complaint, _ := io.ReadAll(lines)
	_ = cmd.Wait()
	said := strings.Split(strings.TrimSpace(answers.String()+string(complaint)), "\n")
	return said[len(said)-1]
}

func (r *rig) learn(target string, wire ...byte) string {
	r.t.Helper()
	return r.converse([]string{"learn", target}, func() {
		r.await("the pedal to listen", func(s remote.Status) bool { return s.Learning == target })
		r.midi(wire...)
	})
}

func (r *rig) awaitPosition(want float64) {
	r.t.Helper()
	r.await("a position", func(s remote.Status) bool {
		return math.Abs(s.Position-want) < 0.005 && (want == 0.5 || s.Position == want)
	})
}

func TestAnUnknownControllerIsSetUpAndRemembered(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.start("--board", "virtual")
	expect := func(said, want string) {
		t.Helper()
		if !strings.Contains(said, want) {
			t.Fatalf("it said %q, want %q", said, want)
		}
	}
	leaveAt := func(value byte) func() {
		return func() {
			r.midi(0xB4, 27, value, 81, 127, 81, 0, 0xC4, value%2)
			r.await("the pedal to arrive", func(s remote.Status) bool { return (s.Preset == "classic") == (value%2 == 1) })
		}
	}
	expect(r.converse([]string{"calibrate"}, func() {}), "no expression pedal has moved")
	expect(r.learn("position", 0xB4, 27, 99, 27, 90, 27, 70), "CC27 works position")
	expect(r.learn("mode", 0xB4, 81, 127, 81, 0, 81, 127, 81, 0), `CC81, as switch = "press", works mode`)
	expect(r.converse([]string{"calibrate"}, leaveAt(99), leaveAt(62)), "CC27 runs from 98.3 at the heel to 62.7 at the toe")
	expect(r.converse([]string{"calibrate"}, leaveAt(81), func() {}), "the old calibration stays")

	r.pullThePlug()
	r.start("--board", "virtual", "--set", "mode=wah")
	r.midi(0xB4, 27, 62)
	r.awaitPosition(1)
	r.midi(0xB4, 27, 99, 81, 127, 81, 0)
	r.awaitPosition(0)
	if s := r.await("the stomp", func(s remote.Status) bool { return s.Mode == "volume" }); s.Bypass {
		t.Error("the switch still does its old job")
	}
}

func TestLearningLosesNoBindings(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	const mine = "[[midi]]\ncc = 4\ntarget = 'position'\n"
	r.start("--board", "virtual")
	r.write("state/controls.toml", mine)
	r.learn("tap", 0xB0, 20, 127, 20, 0, 20, 127, 20, 0)
	edited := r.read("state/controls.toml")
	if !strings.Contains(edited, "cc = 4\n") || !strings.Contains(edited, "cc = 20\n") {
		t.Errorf("after an edit by hand and a learn:\n%s", edited)
	}
	r.stop()
	r.start("--board", "virtual", "--controls", "fcb1010")
	said := r.learn("tuner", 0xB0, 21, 127, 21, 0, 21, 127, 21, 0)
	if !strings.Contains(said, "controls.toml.bak") || r.read("state/controls.toml.bak") != edited {
		t.Errorf("under other controls it said %q", said)
	}
}

func TestAnAnaloguePedalIsCalibrated(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.start("--board", "virtual")
	rockTo := func(raw float64) func() {
		return func() {
			r.work("expression", "treadle", raw)
			r.await("the jack to settle", func(s remote.Status) bool { return math.Abs(s.Position-raw) < 0.01 })
		}
	}
	if said := r.converse([]string{"calibrate", "pedal"}, rockTo(0.2), rockTo(0.8)); !strings.Contains(said, `the jack "treadle" runs from`) {
		t.Fatal(said)
	}
	r.pullThePlug()
	r.start("--board", "virtual")
	for _, c := range [][2]float64{{0.2, 0}, {0.8, 1}} {
		r.work("expression", "treadle", c[0])
		r.awaitPosition(c[1])
	}
}

// sungWa is a man's voice at 120 Hz that says "oo" for half a second and then
// "ah", with formants after Peterson and Barney (1952).
func sungWa() (voice []float32) {
	const pitch = 120.0
	for _, formants := range [][3]float64{{300, 870, 2240}, {730, 1090, 2440}} {
		cycle := make([]float32, 48000/pitch)
		for hz := pitch; hz < 4000; hz += pitch {
			partial := complex(0.05*pitch/hz, 0)
			for _, f := range formants {
				partial /= complex(1-hz*hz/(f*f), hz*90/(f*f))
			}
			for i := range cycle {
				cycle[i] += float32(real(partial * cmplx.Rect(1, 2*math.Pi*hz*float64(i)/48000)))
			}
		}
		voice = append(voice, slices.Repeat(cycle, pitch/2)...)
	}
	return voice
}

func TestAVoiceIsCalibrated(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	wa := sungWa()
	sing := func(voice []float32) {
		r.writeSound("both.wav", wav.S16, sine(220, 0.1, len(voice)), voice)
		r.start("--board", "virtual", "--play", "both.wav", "--voice-input", "2", "--preset", "wahwactor")
		r.await("sound", playing)
	}
	oo, ah := slices.Repeat(wa[:len(wa)/2], 8), slices.Repeat(wa[len(wa)/2:], 8)

	sing(oo)
	said := r.converse([]string{"calibrate", "voice"}, func() {}, func() {})
	if !strings.HasPrefix(said, "treadle: ") || r.read("state/calibration.toml") != "" {
		t.Errorf("two of the same sound: %s", said)
	}
	r.stop()

	// Each vowel lasts four seconds, and the sweep shows when it starts.
	sing(slices.Concat(ah, oo))
	open := func() { r.see(`"ah"`, func(f *remote.Frame) bool { return f.Sweep > 0.7 }) }
	closed := func() { r.see(`"oo"`, func(f *remote.Frame) bool { return f.Sweep < 0.3 }) }
	said = r.converse([]string{"calibrate", "voice"}, func() { open(); closed() }, open)
	if stored := r.read("state/calibration.toml"); !strings.Contains(stored, `"balance"`) || !strings.Contains(stored, `"area"`) {
		t.Errorf("it said %q and stored\n%s", said, stored)
	}
}

func TestAnyMessageIsLearnedAndRemembered(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.start("--board", "virtual")
	for _, c := range []struct {
		target string
		wire   []byte
		want   string
	}{
		{"position", []byte{0xE0, 0, 0, 0, 60, 127, 127}, "bend on channel 1 works position, in place of CC11 and CC1"},
		{"bypass", []byte{0xB0, 123, 0, 0x90, 60, 9, 60, 0, 60, 9, 60, 0}, `note 60 on channel 1, as switch = "press", works bypass`},
		{"mode", []byte{0xC0, 5, 5, 5, 5}, `program 5 on channel 1, as switch = "press", works mode`},
	} {
		if said := r.learn(c.target, c.wire...); said != c.want {
			t.Errorf("it said %q, want %q", said, c.want)
		}
	}
	if said := r.converse([]string{"learn", "tap", "--feedback"}); !strings.Contains(said, "nothing to send back") {
		t.Errorf("a light for tap: %s", said)
	}
	r.pullThePlug()
	r.start("--board", "virtual")
	r.midi(0xE0, 0, 0, 0xB0, 1, 127, 0x90, 60, 1, 0xC0, 5)
	if s := r.await("the program", func(s remote.Status) bool { return s.Mode == "volume" }); !s.Bypass || s.Position != 0 || s.Preset != "v847" {
		t.Errorf("bypass is %v, the position %g and the preset %s", s.Bypass, s.Position, s.Preset)
	}
}
