package tuner

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// hums are the amplitudes of the mains' harmonics.
var hums = map[string][]float64{
	"a transformer": {1},
	"a ground loop": {1, 0.5, 0.33, 0, 0.2},
	"a rectifier":   {0, 1, 0, 0.4, 0, 0.2},
	"a dimmer":      {1, 0.6, 0.9, 0.5, 0.7, 0.4, 0.6, 0.3, 0.5, 0.3, 0.4, 0.2, 0.3, 0.2, 0.3, 0.1, 0.2, 0.1, 0.2},
}

// drone adds steady harmonics at a level in dBFS to a sound at 8 kHz.
func drone(sound []float32, hz, db float64, amplitudes []float64) []float32 {
	dice := rand.New(rand.NewPCG(5, uint64(hz*100)))
	gain := math.Pow(10, db/20) / math.Sqrt(energy(amplitudes)/2)
	sound = slices.Clone(sound)
	for k, amplitude := range amplitudes {
		phase := 7 * dice.Float64()
		for i := range sound {
			sound[i] += float32(gain * amplitude * math.Sin(2*math.Pi*hz*float64((k+1)*i)/8000+phase))
		}
	}
	return sound
}

func TestHumIsNoNote(t *testing.T) {
	for name, amplitudes := range hums {
		for _, mains := range []float64{49.85, 50, 60, 60.1} {
			for _, db := range []float64{-42, -50, -60} {
				for i, got := range listen(8000, drone(make([]float32, 8000), mains, db, amplitudes)) {
					if got.Note != "" {
						t.Errorf("%s at %v Hz and %v dBFS: reading %d is %+v", name, mains, db, i, got)
						break
					}
				}
			}
		}
	}
}

func TestAStringIsReadThroughHum(t *testing.T) {
	bright := []float64{1, 0.7, 0.5, 0.3, 0.2, 0.15, 0.1, 0.05}
	for _, c := range []struct {
		story            string
		keys             []int
		over, off, cents float64 // dB above the hum, cents from the key, and the error allowed
	}{
		{"a guitar's dying strings", []int{40, 45, 50, 55, 59, 64}, 10, 0, 2},
		{"a bass's G1 and B1, dying", []int{31, 35}, 10, 0, 8},
		{"the same, ringing", []int{31, 35}, 25, 0, 2},
		{"a G1 on its way through 50 Hz", []int{31}, 35, 35, 1},
	} {
		for name, amplitudes := range hums {
			for mains, db := range map[float64]float64{50: -50, 60: -60} {
				hum := drone(make([]float32, 8000), mains, db, amplitudes)
				for _, key := range c.keys {
					for _, got := range listen(8000, drone(hum, keyHz(key, c.off), db+c.over, bright))[8:] {
						right := got.Note == noteNames[key] && math.Abs(got.Cents-c.off) <= c.cents
						// Every low partial of this G1 beats with a line of the buzz. It may drop out, but not mislead.
						if name == "a dimmer" && mains == 50 && key == 31 && c.off == 0 {
							right = got.Note == "" || got.Note == "G1" && math.Abs(got.Cents) <= 10
						}
						if !right {
							t.Errorf("%s, over %s at %v Hz: %s reads %+v", c.story, name, mains, noteNames[key], got)
							break
						}
					}
				}
			}
		}
	}
}
