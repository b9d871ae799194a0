package capture

import (
	"fmt"
	"math"
)

// Clone is the universal model, fitted to a wah.
type Clone struct {
	Matches []Match
	DB      float64 // the RMS of the matches' errors
	model   model
}

// Match is one take beside the clone, at the take's own level.
type Match struct {
	Response
	Hz, Measured, Fitted []float64
	DB                   float64 // RMS error
}

// Preset is the clone as a preset file.
func (c *Clone) Preset() []byte {
	return c.model.preset(fmt.Sprintf("A wah captured from %d takes, which it follows within %.2f dB.", len(c.Matches), c.DB))
}

func (t Takes) travel(i int) float64 { return float64(i) / float64(len(t)-1) }

// Fit finds the clone with the least squared error in dB. It needs LeastTakes.
func (t Takes) Fit() (*Clone, error) {
	// A recording's level is anyone's guess, so the peaks are put at a wah's usual gain.
	const usualDB = 20
	offset := -float64(usualDB)
	for _, r := range t {
		offset += r.peakDB / float64(len(t))
	}
	var least, most model
	for i, key := range keys {
		p := declared(key)
		least[i], most[i] = *p.Min, *p.Max
	}
	c, lowest := new(Clone), math.Inf(1)
	// Bass and treble hide behind the peak's skirts, and have more than one hollow.
	for _, sides := range [][2]float64{{-10, -10}, {-10, -40}, {-40, -10}, {5, -20}} {
		start := model{
			minHz: t[0].PeakHz, maxHz: t[len(t)-1].PeakHz, curve: 1.1, q: 4, qExp: -1,
			bassDB: sides[0], midDB: usualDB, trebleDB: sides[1],
		}
		if m, cost := descend(start, least, most, func(m *model) []float64 { return t.misses(m, offset) }); cost < lowest {
			c.model, lowest = m, cost
		}
	}
	worst := 0
	for i, r := range t {
		c.Matches = append(c.Matches, match(r, c.model.at(t.travel(i)), offset))
		if c.DB = math.Hypot(c.DB, c.Matches[i].DB/math.Sqrt(float64(len(t)))); c.Matches[i].DB > c.Matches[worst].DB {
			worst = i
		}
	}
	if !(c.Matches[worst].DB < 4) {
		return nil, fmt.Errorf("no clone comes within %.1f dB of %s; record one wah, with nothing else in the path, in even steps",
			c.Matches[worst].DB, t[worst].Name)
	}
	return c, nil
}

func (t Takes) misses(m *model, offset float64) []float64 {
	// A slight pull keeps the exponents that the takes say little about from running wild between them.
	misses := append(make([]float64, 0, 2+len(t)*len(edges)), m[bassExp]/2, m[trebleExp]/2)
	for i, r := range t {
		gain := m.at(t.travel(i))
		for _, b := range r.bands {
			if b.weight > 0 {
				misses = append(misses, math.Sqrt(b.weight)*(gain(b.hz)+offset-b.db))
			}
		}
	}
	return misses
}

func match(r Response, gain func(hz float64) float64, offset float64) Match {
	m, total := Match{Response: r}, 0.0
	for _, b := range r.bands {
		if b.weight > 0 {
			fitted := gain(b.hz) + offset
			m.Hz, m.Measured, m.Fitted = append(m.Hz, b.hz), append(m.Measured, b.db), append(m.Fitted, fitted)
			m.DB, total = m.DB+b.weight*(fitted-b.db)*(fitted-b.db), total+b.weight
		}
	}
	m.DB = math.Sqrt(m.DB / total)
	return m
}
