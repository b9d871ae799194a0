package voice

import "math"

const (
	melFilters         = 40
	melFromHz, melToHz = 700, 6000
	coefficients       = 12 // from the first: the zeroth is only loudness
	memory             = 3  // frames

	melFloor = 1e-12 // power, -120 dBFS: below it a filter holds rounding noise
)

// melRise is the sum, over the mel-frequency cepstral coefficients, of each
// one's largest rise over the last three frames. It marks a change of vowel,
// and falls back while one is held.
type melRise struct {
	filters [melFilters]triangle
	levels  [melFilters]float64               // natural logarithms of power
	cosines [coefficients][melFilters]float64 // rows of the orthonormal DCT-II
	past    [memory][coefficients]float64     // the newest first
	seen    int                               // frames in past
}

type triangle struct {
	first   int // bin
	weights []float64
}

func newMelRise(s *spectrum) *melRise {
	m := new(melRise)
	// A stream at 8 kHz has no 6 kHz: the filters then share what there is.
	top := min(melToHz, float64(len(s.magnitude)-1)*s.binHz)
	corner := func(i int) float64 { // equal steps of mel, which is log(700 + Hz)
		return (700+melFromHz)*math.Pow((700+top)/(700+melFromHz), float64(i)/(melFilters+1)) - 700
	}
	for i := range m.filters {
		from, peak, to := corner(i), corner(i+1), corner(i+2)
		first, end := s.bins(from, to)
		m.filters[i] = triangle{first, make([]float64, end-first)}
		for bin := first; bin < end; bin++ {
			hz := float64(bin) * s.binHz
			m.filters[i].weights[bin-first] = min(between(hz, from, peak), between(hz, to, peak))
		}
		for k := range m.cosines {
			m.cosines[k][i] = math.Sqrt(2.0/melFilters) * math.Cos(math.Pi*float64(k+1)*(float64(i)+0.5)/melFilters)
		}
	}
	return m
}

func (m *melRise) forget() { m.seen = 0 }

func (m *melRise) step(n int, s *spectrum) (float64, bool) {
	if n == 0 {
		for i, filter := range m.filters {
			power := melFloor
			for j, magnitude := range s.magnitude[filter.first:][:len(filter.weights)] {
				power += filter.weights[j] * magnitude * magnitude
			}
			m.levels[i] = math.Log(power)
		}
		return 0, false
	}
	var now [coefficients]float64
	sum := 0.0
	for k := range now {
		for i := range m.levels {
			now[k] += m.levels[i] * m.cosines[k][i]
		}
		rise := 0.0
		for i := range m.seen {
			rise = max(rise, now[k]-m.past[i][k])
		}
		sum += rise
	}
	if m.seen == 0 {
		sum = math.NaN()
	}
	copy(m.past[1:], m.past[:])
	m.past[0], m.seen = now, min(m.seen+1, memory)
	return sum, true
}
