package main

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"treadle/board/wav"
	"treadle/firmware/remote"
)

func sine(hz, level float64, frames int) []float32 {
	x := make([]float32, frames)
	for i := range x {
		x[i] = float32(level * math.Sin(2*math.Pi*hz*float64(i)/48000))
	}
	return x
}

func (r *rig) call(request remote.Request, result any) {
	r.t.Helper()
	if err := r.client.Call(context.Background(), request, result); err != nil {
		r.t.Fatal(err)
	}
}

func (r *rig) work(kind, name string, value float64) {
	r.t.Helper()
	r.call(remote.Request{Op: "board.work", Kind: kind, Name: name, Value: value}, nil)
}

// see watches frames until one satisfies wanted.
func (r *rig) see(what string, wanted func(*remote.Frame) bool) {
	r.t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), 45*time.Second)
	defer cancel()
	seen := errors.New("seen")
	var f remote.Frame
	err := r.client.Stream(ctx, remote.Request{Op: "watch"}, func(line json.RawMessage) error {
		f = remote.Frame{}
		if err := json.Unmarshal(line, &f); err != nil || !wanted(&f) {
			return err
		}
		return seen
	})
	if f.Response = nil; !errors.Is(err, seen) {
		r.t.Fatalf("never saw %s: %v\n%+v\n%s", what, err, f, r.log.String())
	}
}

func shows(kind, name string, value float64) func(*remote.Frame) bool {
	return func(f *remote.Frame) bool {
		return slices.ContainsFunc(f.Panel, func(p remote.Part) bool {
			return p.Kind == kind && (name == "" || p.Name == name) && p.Value == value
		})
	}
}

// outputNear is true once the output's peak is within 2% of level.
func outputNear(level float32) func(*remote.Frame) bool {
	return func(f *remote.Frame) bool {
		return len(f.Scope) > 0 && math.Abs(float64(f.Scope[0][1]-level)) <= 0.02*float64(level)
	}
}

func TestAGigOnTheVirtualBoard(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.writeSound("a.wav", wav.F32, sine(440, 0.1, 48000))
	r.start("--board", "virtual", "--play", "a.wav", "--record", "take.wav")
	r.await("sound", playing)
	r.see("the relay to bring the pedal in", shows("relay", "", 1))
	stomp := func(name, what string, done func(*remote.Frame) bool) {
		t.Helper()
		r.work("footswitch", name, 1)
		r.see(what, done)
		r.work("footswitch", name, 0)
		time.Sleep(150 * time.Millisecond)
	}

	r.midi(0xB0, 11, 0x10, 0xF8, 11, 0xFE, 0x7F)
	r.see("the wah at the toe", func(f *remote.Frame) bool { return f.Hz == 2500 && shows("led", "mode", 1)(f) })
	stomp("toe", "volume mode", func(f *remote.Frame) bool { return f.Mode == "volume" && shows("led", "mode", 0)(f) })
	r.midi(0xB0, 11, 40, 0xB0, 11, 0xC0, 1) // the second message is cut short
	r.await("program 1", func(s remote.Status) bool { return s.Preset == "classic" })
	r.see("the gain of CC11 = 40", outputNear(0.1*40*40/(127*127)))

	r.work("expression", "treadle", 1)
	r.see("the jack at its toe", outputNear(0.1))
	r.work("pot", "q", 0)
	r.work("pot", "level", 1)
	r.see("the level pot to pick up and reach +12 dB", outputNear(0.398))

	stomp("next", "the tuner to hear A, with the output muted", func(f *remote.Frame) bool {
		return f.Tuner != nil && f.Tuner.Note == "A4" && math.Abs(f.Tuner.Cents) < 1 && outputNear(0)(f)
	})
	if got := r.run("status"); !strings.Contains(got, "A4") || !strings.Contains(got, "classic (changed") {
		t.Errorf("the status says\n%s", got)
	}
	r.run("stomp", "tuner")
	stomp("previous", "a save to finish", func(*remote.Frame) bool { return r.read("state/presets/classic.toml") != "" })
	stomp("bypass", "true bypass", func(f *remote.Frame) bool { return shows("relay", "", 0)(f) && outputNear(0.1)(f) })

	r.stop()
	if take, format := r.readSound("take.wav"); format.Rate != 48000 || slices.Max(take) < 0.39 {
		t.Errorf("the recording is %+v with a peak of %g", format, slices.Max(take))
	}
	if saved := r.read("state/presets/classic.toml"); !strings.Contains(saved, "level_db = 12") || !strings.Contains(saved, "program = 1\n") {
		t.Errorf("the footswitch saved\n%s", saved)
	}
}

func TestItBootsIntoTheLastPresetAndModeAtFullVolume(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.start("--board", "virtual")
	for value := range byte(100) {
		r.midi(0xB0, 11, 99-value)
	}
	r.await("the heel", func(s remote.Status) bool { return s.Position == 0 })
	time.Sleep(time.Second)
	if r.read("state/state.toml") != "" {
		t.Error("a mere treadle movement was saved")
	}
	r.midi(0xC0, 2, 0xB0, 80, 0)
	r.await("the save", func(remote.Status) bool { return strings.Contains(r.read("state/state.toml"), "volume") })
	r.pullThePlug()

	r.start("--board", "virtual") // over the stale socket
	if s := r.await("sound", playing); s.Preset != "boutique" || s.Mode != "volume" {
		t.Errorf("it booted into %s, %s", s.Preset, s.Mode)
	}
	r.see("sound at full volume", func(f *remote.Frame) bool { return f.Volume == 1 && len(f.Scope) > 0 && f.Scope[0][1] > 0.05 })
	if info, err := os.Stat(string(r.client)); err != nil || info.Mode().Perm() != 0o660 {
		t.Errorf("the socket is %v, %v", info.Mode(), err)
	}
	r.refuses(1, "own --state", "run", "--board", "virtual", "--socket", r.path("other.sock"))
	r.refuses(1, "another pedal is using it; name another with --socket", "run", "--board", "virtual", "--state", r.path("other"))
	r.run("status")
}

func TestGetSetAndMonitor(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.refuses(1, "no pedal is running", "get", "wah.q")
	r.start("--board", "virtual", "--preset", "tone-sweep")
	if s := r.await("sound", playing); s.Audio.WahDelayMS != 2 {
		t.Errorf("the FIR's delay is reported as %g ms", s.Audio.WahDelayMS)
	}
	r.run("set", "wah.q=7.5", "Wah.Source=Voice")
	r.refuses(1, "0 to 1", "set", "wah.q=2", "wah.mix=3")
	r.refuses(1, "cannot toggle", "stomp", "output.level_db")
	r.refuses(1, "did you mean wah.q?", "get", "wah.qq")
	if got := r.run("get", "wah.q"); got != "7.5" {
		t.Errorf("wah.q is %q", got)
	}
	r.await("a warning about the voice", warned("--voice-input"))

	var said syncBuffer
	monitor := r.command("monitor")
	monitor.Stdout = &said
	if err := monitor.Start(); err != nil {
		t.Fatal(err)
	}
	r.await("the monitor to print", func(remote.Status) bool {
		r.midi(0xB2, 81, 127, 81, 0)
		return strings.Contains(said.String(), "channel 3 CC81 127") && strings.Contains(said.String(), "bypass = true")
	})
	if err := halt(monitor, os.Interrupt); err != nil {
		t.Error(err)
	}
}

func TestMissingHardwareIsWaitedForAndNamed(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.start("--audio", "No Such Card", "--midi", "No Such Pedal")
	r.await("the reasons", func(s remote.Status) bool {
		return s.State == "waiting" && strings.Contains(s.Reason, "No Such Card") && warned("No Such Pedal")(s) &&
			strings.Contains(r.log.String(), "No Such Card")
	})
	r.run("set", "mode=volume")
}

func TestWrongCommandLinesGetOneLine(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.write("twice.toml", "[[footswitch]]\nname = 'a'\npin = 17\npress = 'mode'\n[[led]]\nname = 'b'\npin = 'gpio17'\nshows = 'mode'\n")
	r.write("action.toml", "[[footswitch]]\nname = 'a'\npin = 17\npress = 'bypas'\n")
	r.refuses(1, "twice.toml, line 7", "run", "--board", "twice.toml")
	r.refuses(1, "did you mean bypass?", "run", "--board", "action.toml")
	r.refuses(1, "desktop", "run", "--board", "laptop")
	r.refuses(1, `did you mean "auto-wah"?`, "run", "--preset", "autowah")
	r.refuses(1, "0.5 to 20", "run", "--set", "wah.q=0")
	r.refuses(1, "not a socket", "run", "--socket", "twice.toml")
	r.refuses(1, "cannot write", "run", "--record", "no/such/folder.wav")
	r.refuses(2, "such as 90s", "run", "--duration", "soon")
	r.refuses(2, "needs a path", "run", "--socket", "")
	r.refuses(2, "not --state", "preset", "save", "Mine", "--state", "elsewhere")
	r.refuses(2, "for a pipe", "render", "in.wav", "")
	r.refuses(2, "unknown flag", "run", "--loud")
	r.refuses(2, "Did you mean", "rendr")
	r.refuses(2, "unknown command", "preset", "lst")
	r.refuses(2, "arg", "render", "in.wav")
}

func TestADroppedTerminalLosesNothing(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	pedal := r.command("run", "--board", "virtual", "--preset", "wahwactor", "--record", "take.wav")
	reader, writer, err := os.Pipe()
	pedal.Stderr = writer
	if err = errors.Join(err, pedal.Start(), reader.Close(), writer.Close()); err != nil {
		t.Fatal(err)
	}
	r.pedal = pedal
	r.await("sound", playing)
	time.Sleep(time.Second) // it logs into the closed pipe
	r.await("sound", playing)
	r.pedal = nil
	if err := halt(pedal, syscall.SIGHUP); err != nil || r.read("take.wav") == "" {
		t.Errorf("after a hang-up: %v", err)
	}
	if stored := r.read("state/state.toml"); !strings.Contains(stored, "wahwactor") {
		t.Errorf("the last preset is stored as %q", stored)
	}
}

func TestAFullDiskEndsTheRecordingButNotTheSound(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.start("--board", "virtual", "--record", "/dev/full")
	r.await("a warning", func(s remote.Status) bool { return playing(s) && warned("no space left")(s) })
	r.pullThePlug()
}

func TestTheDemoLeavesItsSoundAndItsPicture(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	said := r.run("demo")
	for _, words := range []string{"wah", "volume", "toe   bypass"} {
		if !strings.Contains(said, words) {
			t.Errorf("it never showed %q:\n%s", words, said)
		}
	}
	if sound, _ := r.readSound("demo.wav"); len(sound) < 48000 || slices.Max(sound) < 0.1 || !strings.HasPrefix(r.read("demo.png"), "\x89PNG") {
		t.Errorf("demo.wav has %d frames", len(sound))
	}
	if _, err := os.Stat(r.path("state")); err == nil {
		t.Error("it touched the state folder")
	}
}
