package tuner

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

// instrument is how a plucked string reaches the tuner.
type instrument struct {
	name        string
	stiffness   float64 // B, in partial k = k f sqrt(1 + B k²)
	pluckedAt   float64 // share of the string's length
	rollOff     float64 // partial k has 1/k to this power
	fundamental float64 // its gain
	hum         float64 // amplitude at 50 and 150 Hz
}

var instruments = []instrument{
	{"neck pickup", 2e-5, 0.23, 2, 1, 0},
	{"bridge pickup", 1e-4, 0.11, 1, 0.4, 0},
	{"thick string with a weak fundamental", 4e-4, 0.14, 1.2, 0.05, 0},
	{"single coil near a dimmer", 6e-5, 0.18, 1.3, 1, 0.001},
	{"tuning fork", 0, 0.5, 20, 1, 0},
}

// pluck returns a note whose first partial is at hz, over noise at -70 dBFS.
func (in instrument) pluck(hz, seconds float64, rate int) []float32 {
	dice := rand.New(rand.NewPCG(1, uint64(hz*100)))
	sound := make([]float32, int(seconds*float64(rate)))
	add := func(hz, amplitude, decay float64) {
		z, turn := cmplx.Rect(amplitude, 7*dice.Float64()), cmplx.Exp(complex(-decay, 2*math.Pi*hz)/complex(float64(rate), 0))
		for i := range sound {
			sound[i] += float32(real(z))
			z *= turn
		}
	}
	for k := 1.0; k <= 30; k++ {
		amplitude := 0.3 * math.Sin(math.Pi*k*in.pluckedAt) / math.Pow(k, in.rollOff)
		if k == 1 {
			amplitude *= in.fundamental
		}
		if partial := k * hz * math.Sqrt((1+in.stiffness*k*k)/(1+in.stiffness)); partial < 0.45*float64(rate) {
			add(partial, amplitude, 0.7+partial/1500)
		}
	}
	add(50, in.hum, 0)
	add(150, in.hum, 0)
	for i := range sound {
		sound[i] += float32(3e-4 * dice.NormFloat64())
	}
	return sound
}

func keyHz(key int, cents float64) float64 {
	return 440 * math.Exp2((float64(key-69)+cents/100)/12)
}

// listen reads the tuner 15 times a second.
func listen(rate int, sound []float32) []Reading {
	tuner := New(rate)
	var readings []Reading
	for block := range slices.Chunk(sound, rate/15) {
		tuner.Feed(block)
		readings = append(readings, tuner.Read())
	}
	return readings
}

// With -v this prints the figures in the manual.
func TestEveryFretIsWithinACent(t *testing.T) {
	const lowB, fret24, settledBy = 23, 88, 8
	for _, in := range instruments {
		worst := 0.0
		for key := lowB; key <= fret24; key++ {
			cents := float64(key*37%81 - 40)
			for i, got := range listen(16000, in.pluck(keyHz(key, cents), 1.2, 16000)) {
				if got.Note == "" && i < settledBy {
					continue
				}
				if got.Note != noteNames[key] || i >= settledBy && math.Abs(got.Cents-cents) > 1 {
					t.Errorf("%s, %s %+v cents: reading %d is %+v", in.name, noteNames[key], cents, i, got)
					break
				}
				if i >= settledBy {
					worst = max(worst, math.Abs(got.Cents-cents))
				}
			}
		}
		t.Logf("%s: at worst %.2f cents out", in.name, worst)
	}
}

func TestOpenStringsAtEveryRate(t *testing.T) {
	notes := map[string]float64{"B0": 30.868, "E2": 82.407, "A#2": 116.541, "C4": 261.626, "A4": 440, "E6": 1318.51}
	for _, rate := range []int{8000, 11025, 15000, 22050, 44100, 48000, 96000, 384000} {
		for note, hz := range notes {
			readings := listen(rate, instruments[1].pluck(hz, 0.7, rate))
			if got := readings[len(readings)-1]; got.Note != note || math.Abs(got.Cents) > 1 || math.Abs(got.Hz/hz-1) > 0.0006 {
				t.Errorf("%s at %d Hz reads %+v", note, rate, got)
			}
		}
	}
}

func TestTheBandTunesToAnotherA(t *testing.T) {
	for _, c := range []struct {
		a4, hz float64
		note   string
		cents  float64
	}{
		{442, 110.5, "A2", 0}, {432, 110, "A2", 31.8}, {415, 110, "A#2", 1.3}, {466, 110, "G#2", 0.6},
		{0, 103.75, "A2", 0}, {math.Inf(1), 116.5, "A2", 0}, {math.NaN(), 110, "A2", 0},
	} {
		tuner := New(16000)
		tuner.SetA4(c.a4)
		tuner.Reset()
		tuner.Feed(instruments[0].pluck(c.hz, 0.7, 16000))
		if got := tuner.Read(); got.Note != c.note || math.Abs(got.Cents-c.cents) > 0.3 {
			t.Errorf("with A4 at %v Hz, %v Hz reads %+v", c.a4, c.hz, got)
		}
	}
}

func TestALoudOvertoneIsNotTheNote(t *testing.T) {
	for name, amplitudes := range map[string][]float64{
		"the second":     {0.08, 1, 0.08, 0.1},
		"the third":      {0.08, 0.08, 1, 0.03},
		"no fundamental": {0, 1, 0.8, 0.6, 0.5, 0.4, 0.3},
	} {
		sound := make([]float32, 8000)
		for i := range sound {
			for k, amplitude := range amplitudes {
				sound[i] += float32(0.2 * amplitude * math.Sin(2*math.Pi*110*float64((k+1)*i)/8000))
			}
		}
		if got := listen(8000, sound)[12]; got.Note != "A2" {
			t.Errorf("%s: A2 reads %+v", name, got)
		}
	}
}

func TestAChordIsNoNote(t *testing.T) {
	for name, keys := range map[string][]int{
		"E5": {40, 47}, "A5 with the octave": {45, 52, 57}, "a fourth": {59, 64}, "a third": {55, 59},
		"G triad": {55, 59, 62}, "open E": {40, 47, 52, 56, 59, 64}, "open A minor": {45, 52, 57, 60, 64},
		"open strings": {40, 45, 50, 55, 59, 64},
	} {
		for _, in := range instruments[:2] {
			chord := make([]float32, 24000)
			for _, key := range keys {
				for i, x := range in.pluck(keyHz(key, 0), 1.5, 16000) {
					chord[i] += x / 3
				}
			}
			if i := slices.IndexFunc(listen(16000, chord), func(r Reading) bool { return r != Reading{} }); i >= 0 {
				t.Errorf("%s on the %s reads %+v", name, in.name, listen(16000, chord)[i])
			}
		}
	}
}

func TestTheNextStringReplacesTheLast(t *testing.T) {
	var sound []float32
	for _, key := range []int{40, 45, 50, 55, 59, 64, 28} {
		sound = append(sound, instruments[1].pluck(keyHz(key, 0), 0.8, 16000)...)
	}
	var heard []string
	for _, reading := range listen(16000, sound) {
		if reading.Note != "" {
			heard = append(heard, reading.Note)
		}
	}
	if got := fmt.Sprint(slices.Compact(heard)); got != "[E2 A2 D3 G3 B3 E4 E1]" {
		t.Errorf("heard %s", got)
	}
}

func TestNothingIsNamedWithoutAString(t *testing.T) {
	dice := rand.New(rand.NewPCG(2, 3))
	for name, sample := range map[string]func() float64{
		"silence":  func() float64 { return 0 },
		"DC":       func() float64 { return 0.5 },
		"noise":    func() float64 { return 0.1 * dice.NormFloat64() },
		"NaN":      math.NaN,
		"infinity": func() float64 { return math.Inf(1) },
	} {
		sound := make([]float32, 16000)
		for i := range sound {
			sound[i] = float32(sample())
		}
		readings := listen(16000, append(sound, instruments[0].pluck(110, 1, 16000)...))
		if slices.ContainsFunc(readings[:15], func(r Reading) bool { return r != Reading{} }) {
			t.Errorf("%s reads %+v", name, readings[:15])
		}
		if got := readings[len(readings)-1]; got.Note != "A2" {
			t.Errorf("after %s, A2 reads %+v", name, got)
		}
	}
}

func TestResetForgetsTheNoteAndNothingAllocates(t *testing.T) {
	tuner, sound := New(48000), instruments[2].pluck(41.2, 0.7, 48000)
	var before, after Reading
	allocations := testing.AllocsPerRun(3, func() {
		tuner.Feed(sound)
		before = tuner.Read()
		tuner.Reset()
		after = tuner.Read()
	})
	if allocations != 0 || before.Note != "E1" || after != (Reading{}) {
		t.Errorf("%v allocations; %+v before Reset and %+v after", allocations, before, after)
	}
}

// BenchmarkTuner is one reading of low B, the costliest, and the sound fed for it.
func BenchmarkTuner(b *testing.B) {
	tuner, sound := New(48000), instruments[1].pluck(30.87, 1, 48000)
	tuner.Feed(sound)
	b.Run("Read", func(b *testing.B) {
		for b.Loop() {
			tuner.Read()
		}
	})
	b.Run("Feed", func(b *testing.B) {
		for b.Loop() {
			tuner.Feed(sound[:48000/15])
		}
	})
}
