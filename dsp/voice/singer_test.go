package voice

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
)

// formants are the first three, in Hz.
type formants [3]float64

// singer synthesises vowels: harmonics of a pitch through a chain of resonances.
type singer struct {
	name   string
	pitch  float64
	oo, ah formants
	tilt   float64 // of the harmonics, dB an octave
}

// The first three are Peterson and Barney's (1952) averages. The others stand
// for the ways in which languages and accents differ from them.
var singers = []singer{
	{"man", 130, formants{300, 870, 2240}, formants{730, 1090, 2440}, -6},
	{"woman", 220, formants{370, 950, 2670}, formants{850, 1220, 2810}, -6},
	{"child", 265, formants{430, 1170, 3260}, formants{1030, 1370, 3170}, -6},
	{"man with an unrounded oo", 120, formants{340, 1300, 2250}, formants{690, 1170, 2500}, -6},
	{"woman with a fronted oo", 210, formants{380, 1750, 2600}, formants{860, 1450, 2850}, -6},
	{"woman with an open oo", 225, formants{460, 1100, 2750}, formants{940, 1550, 2800}, -6},
	{"man with a dark ah", 110, formants{300, 750, 2300}, formants{650, 1050, 2500}, -6},
}

var man, woman = singers[0], singers[1]

// choir is 70 voices scattered about the singers in pitch, formants and tilt.
func choir() []singer {
	dice := rand.New(rand.NewPCG(1952, 2005))
	var voices []singer
	for _, s := range slices.Repeat(singers, 10) {
		s.pitch *= math.Exp2(dice.Float64() - 0.5)
		s.tilt += 5 * (dice.Float64() - 0.5)
		for i := range s.oo {
			s.oo[i] *= 1 + 0.05*dice.NormFloat64()
			s.ah[i] *= 1 + 0.05*dice.NormFloat64()
		}
		voices = append(voices, s)
	}
	return voices
}

// sing holds a vowel at -20 dBFS.
func (s singer) sing(vowel formants, ms, rate int) []float32 {
	sound := make([]float32, ms*rate/1000)
	for hz := s.pitch; hz < min(5000, 0.45*float64(rate)); hz += s.pitch {
		z := complex(math.Pow(hz/s.pitch, s.tilt/6.02), 0)
		for _, centre := range append(vowel[:], 1.4*vowel[2], 1.8*vowel[2], 2.2*vowel[2]) {
			pole := complex(-(70+0.05*centre)/2, centre)
			z *= pole * cmplx.Conj(pole) / ((complex(0, hz) - pole) * (complex(0, hz) - cmplx.Conj(pole)))
		}
		turn := cmplx.Rect(1, 2*math.Pi*hz/float64(rate))
		for i := range sound {
			sound[i] += float32(real(z))
			z *= turn
		}
	}
	return at(-20, sound)
}

const vowelMS = 160

// wow is "oo", "ah", "oo" and a pause, cut together.
func (s singer) wow(rate int) []float32 {
	oo := s.sing(s.oo, vowelMS, rate)
	return slices.Concat(oo, s.sing(s.ah, vowelMS, rate), oo, make([]float32, len(oo)))
}

// at returns a sound at an RMS level in dBFS.
func at(db float64, sound []float32) []float32 {
	power := 0.0
	for _, x := range sound {
		power += float64(x) * float64(x) / float64(len(sound))
	}
	return mix(make([]float32, len(sound)), math.Pow(10, db/20)/math.Sqrt(power), sound)
}

// mix returns a plus gain times b.
func mix(a []float32, gain float64, b []float32) []float32 {
	sum := slices.Clone(a)
	for i := range sum {
		sum[i] += float32(gain) * b[i]
	}
	return sum
}

// sines adds up pairs of Hz and amplitude.
func sines(ms, rate int, pairs ...float64) []float32 {
	sound := make([]float32, ms*rate/1000)
	for pair := range slices.Chunk(pairs, 2) {
		for i := range sound {
			sound[i] += float32(pair[1] * math.Sin(2*math.Pi*pair[0]*float64(i)/float64(rate)))
		}
	}
	return sound
}

// guitar is a bright E minor chord, at 16 kHz.
func guitar(ms int) []float32 {
	var pairs []float64
	for _, hz := range []float64{82.4, 123.5, 164.8, 196, 246.9, 329.6} {
		for k := 1.0; k <= 8; k++ {
			pairs = append(pairs, k*hz, 1/k)
		}
	}
	return sines(ms, 16000, pairs...)
}

// hiss is white noise, at 16 kHz.
func hiss(ms int) []float32 {
	dice := rand.New(rand.NewPCG(1, 2))
	sound := make([]float32, ms*16)
	for i := range sound {
		sound[i] = float32(dice.NormFloat64())
	}
	return sound
}

func using(descriptor int) Settings {
	return Settings{Descriptor: descriptor, GateDB: DefaultGateDB, SmoothingMS: DefaultSmoothingMS}
}

// trace returns the sweep at each millisecond.
func trace(s Settings, rate int, sound []float32) []float64 {
	f, sweep := NewFollower(rate), make([]float32, len(sound))
	f.Set(s)
	f.Process(sound, sweep)
	each := make([]float64, len(sound)*1000/rate)
	for ms := range each {
		each[ms] = float64(sweep[ms*rate/1000])
	}
	return each
}

func median(values []float64) float64 { return quantile(sorted(values), 0.5) }

// settled returns the sweep on a wow's two vowels.
func settled(sweep []float64) (oo, ah float64) {
	return median(sweep[vowelMS/2 : vowelMS]), median(sweep[3*vowelMS/2 : 2*vowelMS])
}

func tracked(sweep []float64) bool {
	oo, ah := settled(sweep)
	return oo <= 0.3 && ah >= 0.7
}

// delayMS is the mean of a wow's times to open and to close halfway.
func delayMS(sweep []float64) float64 {
	oo, ah := settled(sweep)
	opens := slices.IndexFunc(sweep[vowelMS:], func(u float64) bool { return u > (oo+ah)/2 })
	closes := slices.IndexFunc(sweep[2*vowelMS:], func(u float64) bool { return u < (oo+ah)/2 })
	return float64(opens+closes) / 2
}
