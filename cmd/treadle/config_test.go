package main

import (
	"encoding/json"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"treadle/board/wav"
	"treadle/cmd/treadle/internal/config"
	"treadle/firmware/remote"
)

func (r *rig) setting(key string) config.Setting {
	r.t.Helper()
	var settings []config.Setting
	if err := json.Unmarshal([]byte(r.run("config", "--json")), &settings); err != nil {
		r.t.Fatal(err)
	}
	return settings[slices.IndexFunc(settings, func(s config.Setting) bool { return s.Key == key })]
}

func TestSettingsChangeAtOnceAndOutliveAPowerCut(t *testing.T) {
	r := newRig(t)
	r.env = append(r.env, "JACK_DEFAULT_SERVER=treadle-test-none")
	room := func(buffer, periods int) func(remote.Status) bool {
		return func(s remote.Status) bool {
			return playing(s) && s.Audio.Buffer == buffer && s.Audio.Periods == periods
		}
	}
	r.run("config", "set", "audio.buffer=256", "--state", r.path("state"))
	r.refuses(1, "fcb1010", "config", "set", "controls=fcb101")
	r.start("--board", "virtual")
	r.await("what was stored with no pedal", room(256, 3))

	r.run("set", "mode=volume", "position=0.25")
	if said := r.run("config", "set", "audio.buffer=128", "audio.periods=4", "controls=fcb1010"); !strings.Contains(said, "128 frames x 4 periods") {
		t.Errorf("it said %q", said)
	}
	r.refuses(1, `taken back: no sound card named "nonesuch"`, "config", "set", "audio.device=nonesuch", "audio.buffer=512")
	r.refuses(1, "--socket", "config", "set", "audio.buffer=512", "--state", r.path("state"))
	if s := r.await("the sound again", room(128, 4)); s.Mode != "volume" || s.Position != 0.25 {
		t.Errorf("the performance was disturbed: %+v", s)
	}
	if s := r.setting("controls"); s.Value != "fcb1010" || !slices.Contains(s.Choices, "fbv") {
		t.Errorf("%+v", s)
	}

	r.pullThePlug()
	r.start("--board", "virtual", "--periods", "2")
	r.await("the stored buffer and the flag's periods", room(128, 2))
	r.midi(0xB0, 27, 127)
	r.await("the FCB1010's treadle", func(s remote.Status) bool { return s.Position == 1 })
	if shown := r.run("config"); !regexp.MustCompile(`audio.periods +2 +--periods, not the stored 4`).MatchString(shown) {
		t.Errorf("it shows:\n%s", shown)
	}
	r.run("config", "unset", "audio.buffer")
	r.await("the default", room(64, 2))
}

func TestMIDIOutAndThruStartWhenTheyAreSet(t *testing.T) {
	r := newRig(t)
	if err := syscall.Mkfifo(r.path("out"), 0o600); err != nil {
		t.Fatal(err)
	}
	gear, err := os.OpenFile(r.path("out"), os.O_RDWR, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer gear.Close()
	r.start("--board", "virtual")
	r.run("config", "set", "midi_out="+r.path("out"), "midi_thru=true")
	r.await("the port", func(s remote.Status) bool { return len(s.MIDIOut) == 1 })
	sent, got := []byte{0xB3, 20, 99}, make([]byte, 3)
	r.midi(sent...)
	_ = gear.SetReadDeadline(time.Now().Add(45 * time.Second))
	if _, err := io.ReadFull(gear, got); err != nil || !slices.Equal(got, sent) {
		t.Errorf("the other gear heard % X (%v)", got, err)
	}
	r.run("config", "unset", "midi_out")
	r.await("the port to close", func(s remote.Status) bool { return len(s.MIDIOut) == 0 })
}

func TestAMonoGuitarIsRecordedInStereo(t *testing.T) {
	r := newRig(t)
	r.writeSound("steady.wav", wav.F32, slices.Repeat([]float32{0.25}, 4800))
	r.start("--board", "virtual", "--channels", "2", "--play", "steady.wav", "--record", "take.wav", "--set", "bypass=true")
	r.await("a second of stereo", func(s remote.Status) bool { return s.Audio.Inputs == 1 && s.Audio.Channels == 2 && s.Audio.Load > 0 })
	r.stop()
	reader, err := wav.NewReader(strings.NewReader(r.read("take.wav")), "take.wav")
	if err != nil || reader.Format().Channels != 2 {
		t.Fatal(reader, err)
	}
	sides := [][]float32{make([]float32, 12000), make([]float32, 12000)}
	alike := func(a, b float32) bool { return math.Abs(float64(a-b)) < 1e-6 } // but for the dither
	if _, err := reader.Read(sides); err != nil || !alike(slices.Max(sides[0]), 0.25) || !slices.EqualFunc(sides[0], sides[1], alike) {
		t.Errorf("the sides reach %v and %v (%v)", slices.Max(sides[0]), slices.Max(sides[1]), err)
	}
}

func TestEverySettingIsInTheManual(t *testing.T) {
	r := newRig(t)
	for line := range strings.Lines(r.run("config")) {
		if key := strings.Fields(line)[0]; !strings.Contains(readManual(t)["../../docs/settings.md"], "| `"+key+"` |") {
			t.Errorf("docs/settings.md lacks %s", key)
		}
	}
}
