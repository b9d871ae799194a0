package main

import (
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"treadle/board/wav"
)

// midiFile wraps one track's bytes, at a millisecond a tick.
func midiFile(track ...byte) string {
	track = append(track, 0, 0xFF, 0x2F, 0)
	return "MThd\x00\x00\x00\x06\x00\x00\x00\x01\x01\xF4MTrk" + string(binary.BigEndian.AppendUint32(nil, uint32(len(track)))) + string(track)
}

func TestRenderFollowsAMIDIFileToTheFrame(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	x := slices.Repeat([]float32{0.5}, 48000)
	r.writeSound("in.wav", wav.S24, x, x)
	r.write("foot.mid", midiFile(101, 0xB0, 11, 0))
	r.write("state/state.toml", "mode = 'wah'\npreset = 'bass'\n")
	flags := []string{"--midi", "foot.mid", "--set", "mode=volume"}
	r.run(append([]string{"render", "in.wav", "out.wav", "--trace", "trace.csv", "--plot", "plot.png"}, flags...)...)

	y, format := r.readSound("out.wav")
	if fell := slices.IndexFunc(y, func(v float32) bool { return v != 0.5 }); fell != 101*48 || len(y) != len(x) || y[47999] != 0 {
		t.Errorf("the volume fell at frame %d of %d", fell, len(y))
	}
	if format != (wav.Format{Rate: 48000, Channels: 2, Encoding: wav.S24}) || !strings.HasPrefix(r.read("plot.png"), "\x89PNG") {
		t.Errorf("the output is %+v", format)
	}
	rows := strings.Split(strings.TrimSpace(r.read("trace.csv")), "\n")
	// One time constant after the move, the gain is 1/e squared.
	if len(rows) != 1001 || rows[0] != "time,sweep,frequency_hz,volume,mode" ||
		rows[1] != "0.000,0.500000,1000.00,1.000000,volume" || !strings.HasSuffix(rows[112], ",0.135335,volume") {
		t.Errorf("%d rows: %q", len(rows), []string{rows[0], rows[1], rows[112]})
	}

	piped := r.command(append([]string{"render", "-", "-", "--buffer", "37"}, flags...)...)
	piped.Stdin = strings.NewReader(r.read("in.wav"))
	sound, err := piped.Output()
	r.write("piped.wav", string(sound))
	if again, _ := r.readSound("piped.wav"); err != nil || !slices.Equal(again, y) {
		t.Errorf("through pipes, with another buffer, it differs: %v", err)
	}
}

func TestRenderAutoEngagesToTheFrame(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	x := sine(300, 0.05, 48000)
	r.writeSound("in.wav", wav.F32, x)
	r.write("foot.mid", midiFile(100, 0xB0, 11, 64, 100, 0xB0, 11, 0))
	r.run("render", "in.wav", "out.wav", "--midi", "foot.mid", "--set", "wah.auto_engage=heel", "--set", "wah.auto_off_ms=300")
	y, _ := r.readSound("out.wav")
	dry := func(from, to int) bool { return slices.Equal(x[48*from:48*to], y[48*from:48*to]) }
	if !dry(0, 100) || dry(100, 101) || dry(518, 519) || !dry(520, 1000) {
		t.Error("the wah is not in from 100 ms until 300 ms and a fade after it came to rest")
	}
}

func TestRenderNormalizes(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.writeSound("in.wav", wav.S16, sine(1000, 0.9, 9600))
	for _, level := range []string{"output.level_db=-50", "output.level_db=12"} {
		r.run("render", "in.wav", "out.wav", "--normalize", "--set", "output.limiter=off", "--set", level)
		if y, format := r.readSound("out.wav"); math.Abs(float64(max(slices.Max(y), -slices.Min(y)))-0.9885) > 1e-3 || format.Encoding != wav.S16 {
			t.Errorf("%s: a peak of %g in %v", level, slices.Max(y), format.Encoding)
		}
	}
}

func TestRenderWarns(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.writeSound("in.wav", wav.S16, sine(1000, 0.9, 4800))
	r.write("other.mid", midiFile(0, 0xB2, 27, 0, 0, 0xB2, 7, 0, 0, 0xB0, 64, 0))
	for want, flags := range map[string][]string{
		"CC64 on channel 1; CC7, CC27 on channel 3": {"--midi", "other.mid"},
		"no --voice":          {"--preset", "wahwactor"},
		"by 96 frames":        {"--set", "wah.model=fir"},
		"dB over full scale ": {"--set", "output.limiter=false"},
	} {
		r.refuses(0, want, append([]string{"render", "in.wav", "out.wav"}, flags...)...)
	}
}

func TestAFailedOrInterruptedRenderLeavesEveryFileAsItWas(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.writeSound("in.wav", wav.F32, sine(220, 0.1, 48000))
	r.write("out.wav", "a good take")
	r.write("trace.csv", "a good trace")
	render := func(in string, flags ...string) []string {
		return append([]string{"render", in, "out.wav", "--trace", "trace.csv", "--normalize"}, flags...)
	}
	r.refuses(1, `no file "absent.wav"; check`, render("absent.wav")...)
	r.refuses(1, "absent.mid", render("in.wav", "--midi", "absent.mid")...)
	r.refuses(1, "absent.toml", render("in.wav", "--preset", "absent.toml")...)
	r.refuses(1, "no/plot.png", render("in.wav", "--plot", "no/plot.png")...)
	r.refuses(1, "no space left", render("in.wav", "--plot", "/dev/full")...)
	r.refuses(2, "named twice", render("in.wav", "--plot", "./in.wav")...)
	r.refuses(2, "named twice", render("in.wav", "--voice", "out.wav")...)

	drafts := func() []string {
		names, _ := filepath.Glob(r.path(".treadle-*"))
		return names
	}
	stalled := r.command(render("-")...)
	pipe, _ := stalled.StdinPipe()
	if err := stalled.Start(); err != nil {
		t.Fatal(err)
	}
	_, _ = pipe.Write([]byte(r.read("in.wav")))
	for end := time.Now().Add(45 * time.Second); len(drafts()) == 0 && time.Now().Before(end); {
		time.Sleep(10 * time.Millisecond)
	}
	if _ = halt(stalled, os.Interrupt); stalled.ProcessState.ExitCode() != 1 {
		t.Errorf("an interrupt ends with %v", stalled.ProcessState)
	}
	if r.read("out.wav") != "a good take" || r.read("trace.csv") != "a good trace" || drafts() != nil {
		t.Errorf("files changed, or %v were left", drafts())
	}
}
