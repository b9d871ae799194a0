package capture

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"treadle/firmware"
	"treadle/firmware/remote"
)

// The universal model's numbers.
const (
	minHz = iota
	maxHz
	curve
	q
	qExp
	bassDB
	bassExp
	midDB
	midExp
	trebleDB
	trebleExp
	numbers
)

var keys = [numbers]string{"min_hz", "max_hz", "curve", "q", "q_exp", "bass_db", "bass_exp", "mid_db", "mid_exp", "treble_db", "treble_exp"}

type model [numbers]float64

func declared(key string) remote.Param {
	all := firmware.Params()
	return all[slices.IndexFunc(all, func(p remote.Param) bool { return p.Name == "wah."+key })]
}

// at is the model's gain in dB at a place of the treadle, as the analogue filter that the pedal follows at any rate.
func (m *model) at(travel float64) func(hz float64) float64 {
	f := m[minHz] * math.Pow(m[maxHz]/m[minHz], math.Pow(travel, m[curve]))
	gain := func(db, exp int) float64 { return math.Pow(10, m[db]/20) * math.Pow(f/1000, m[exp]) }
	bass, mid, treble := gain(bassDB, bassExp), gain(midDB, midExp), gain(trebleDB, trebleExp)
	damping := 1 / (m[q] * math.Pow(f/1000, m[qExp]))
	return func(hz float64) float64 {
		w := hz / f
		return 10 * math.Log10(power(complex(bass-treble*w*w, mid*damping*w))/power(complex(1-w*w, damping*w)))
	}
}

// loudness is how much louder than bypass a guitar is, in dB, with the treadle rocking.
func (m *model) loudness() float64 {
	var wet, dry float64
	for step := range 16 {
		gain := m.at(0.5 - 0.5*math.Cos(math.Pi*(float64(step)+0.5)/16))
		for hz := 80.0; hz < highHz; hz *= 1.02 {
			// A guitar's power in each octave is level up to about 400 Hz, and then falls.
			share := 1 / (1 + hz*hz/(400*400))
			wet, dry = wet+share*math.Pow(10, gain(hz)/10), dry+share
		}
	}
	return 10 * math.Log10(wet/dry)
}

// preset has no name, so it takes its file's, and its level matches bypass.
func (m *model) preset(comment string) []byte {
	var text strings.Builder
	fmt.Fprintf(&text, "# %s\nformat = 1\n\n[wah]\nmodel = \"universal\"\n", comment)
	write := func(key string, value float64) {
		p := declared(key)
		fmt.Fprintf(&text, "%s = %.4g\n", key, min(max(math.Round(value*1000)/1000, *p.Min), *p.Max))
	}
	for i, key := range keys {
		write(key, m[i])
	}
	write("level_db", -m.loudness())
	return []byte(text.String())
}
