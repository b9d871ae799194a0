package main

import (
	"fmt"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"

	"treadle/board/wav"
)

// cloned holds a captured preset within 3% of some of the wah's numbers.
func (r *rig) cloned(name string, want map[string]float64) {
	r.t.Helper()
	var file struct{ Wah map[string]any }
	if err := toml.Unmarshal([]byte(r.read(name)), &file); err != nil {
		r.t.Fatal(err)
	}
	for key, value := range want {
		var got float64
		if _, err := fmt.Sscan(fmt.Sprint(file.Wah[key]), &got); err != nil || math.Abs(got/value-1) > 0.03 {
			r.t.Errorf("%s is %v, not %v", key, file.Wah[key], value)
		}
	}
}

func captureNoise(seed uint64, level float32, frames int) []float32 {
	dice, x := rand.New(rand.NewPCG(seed, 0)), make([]float32, frames)
	for i := range x {
		x[i] = level * (2*dice.Float32() - 1)
	}
	return x
}

// recordTakes plays dry.wav through a wah into 0.wav, 1.wav and so on, which start late,
// run fast by 2 parts in 10^4, and carry hiss and hum.
func (r *rig) recordTakes(dry []float32, count int, set ...string) (takes [][]float32) {
	r.writeSound("dry.wav", wav.F32, dry)
	for n := range count {
		args := []string{"render", "dry.wav", "wet.wav", "--set", fmt.Sprint("position=", float64(n)/float64(count-1))}
		for _, s := range set {
			args = append(args, "--set", s)
		}
		r.run(args...)
		wet, _ := r.readSound("wet.wav")
		take := make([]float32, 300+2111*n)
		for frames := range slices.Chunk(wet, 5000) {
			take = append(take, frames[1:]...)
		}
		for i, hiss := range captureNoise(uint64(10+n), 1e-4, len(take)) {
			take[i] += hiss + float32(1e-3*math.Sin(2*math.Pi*120*float64(i)/48000))
		}
		r.writeSound(fmt.Sprint(n, ".wav"), wav.F32, take)
		takes = append(takes, take)
	}
	return takes
}

func TestCaptureFindsTheNumbersOfAKnownWah(t *testing.T) {
	r := newRig(t)
	r.recordTakes(captureNoise(1, 0.05, 60000), 4, "wah.min_hz=300", "wah.max_hz=1800", "wah.q=6", "wah.q_exp=-0.7", "wah.curve=1.5", "wah.bass_db=-3")
	said := r.run("capture", "dry.wav", "0.wav", "1.wav", "2.wav", "3.wav", "--out", "mine.toml", "--plot", "mine.png")
	if !strings.Contains(said, "within 0.") {
		t.Error(said)
	}
	r.cloned("mine.toml", map[string]float64{"min_hz": 300, "max_hz": 1800, "q": 6, "q_exp": -0.7, "curve": 1.5})
	if _, err := png.Decode(strings.NewReader(r.read("mine.png"))); err != nil {
		t.Error(err)
	}
	if r.run("preset", "import", "mine.toml"); !strings.Contains(r.run("preset", "list"), "mine") {
		t.Error("the clone is not on the shelf")
	}
}

func TestCaptureRefusesBadTakesAndWritesNothing(t *testing.T) {
	r := newRig(t)
	dry := captureNoise(1, 0.05, 60000)
	half := r.recordTakes(dry, 3)[1]
	spoil := func(name string, each func(v float32) float32) {
		x := make([]float32, len(half))
		for i, v := range half {
			x[i] = each(v)
		}
		r.writeSound(name, wav.F32, x)
	}
	spoil("hot.wav", func(v float32) float32 { return min(max(20*v, -1), 1) })
	spoil("flat.wav", func(v float32) float32 { return min(max(v, -0.05), 0.05) })
	spoil("silent.wav", func(v float32) float32 { return v / 1000 })
	spoil("softer.wav", func(v float32) float32 { return v / 20 })
	flanged := slices.Clone(half)
	for i, v := range half[100:] {
		flanged[i] += v
	}
	r.writeSound("flanged.wav", wav.F32, flanged)
	r.writeSound("short.wav", wav.F32, half[:20000])
	r.writeSound("cut.wav", wav.F32, slices.Concat(make([]float32, 48000), half[:36000]))
	r.writeSound("other.wav", wav.F32, captureNoise(2, 0.1, 70000))
	r.writeSound("tone.wav", wav.F32, slices.Repeat([]float32{0, 0.1, 0.1, 0, -0.1, -0.1}, 10000))
	r.write("text.wav", "not a sound")
	before, _ := os.ReadDir(r.dir)
	for _, c := range []struct {
		status       int
		files, words string
	}{
		{1, "dry 0 hot 2", "hot.wav is clipped"},
		{1, "dry 0 flat 2", "flat.wav is clipped"},
		{1, "dry 0 silent 2", "silent.wav is silent"},
		{1, "dry 0 short 2", "short.wav is too short"},
		{1, "dry 0 cut 2", "cut.wav is too short"},
		{1, "dry 0 other 2", "other.wav is unrelated to dry.wav"},
		{1, "dry 1 1 1", "1.wav sounds the same as 1.wav"},
		{1, "dry 0 dry 2", "dry.wav has no peak"},
		{1, "dry 2 1 0", "from heel to toe"},
		{1, "dry 0 softer 2", "softer.wav and 0.wav are 2"},
		{1, "dry 0 flanged 2", "dB of flanged.wav"},
		{1, "silent 0 1 2", "silent.wav is silent"},
		{1, "short 0 1 2", "short.wav is too short"},
		{1, "tone 0 1 2", "tone.wav holds too little"},
		{1, "dry 0 text 2", "text.wav"},
		{1, "dry 0 absent 2", "absent.wav"},
		{2, "dry 0 2", "three takes"},
	} {
		files := strings.Fields(strings.ReplaceAll(c.files+" ", " ", ".wav "))
		r.refuses(c.status, c.words, append([]string{"capture", "--out", "mine.toml", "--plot", "mine.png"}, files...)...)
	}
	r.refuses(2, "overwritten", "capture", "dry.wav", "0.wav", "1.wav", "2.wav", "--out", "1.wav")
	r.refuses(2, "--out", "capture")
	if after, _ := os.ReadDir(r.dir); len(after) != len(before) {
		t.Errorf("it left %v", after)
	}
}
