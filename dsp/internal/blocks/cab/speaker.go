package cab

import "math"

// A resonance is the analogue filter (high s² + band s/q + low) / (s² + s/q + 1).
type resonance struct{ hz, q, high, band, low float64 }

func highPass(hz, q float64) resonance { return resonance{hz: hz, q: q, high: 1} }
func lowPass(hz, q float64) resonance  { return resonance{hz: hz, q: q, low: 1} }
func bell(hz, q, dB float64) resonance { return resonance{hz, q, 1, math.Pow(10, dB/20), 1} }

// voice is the built-in speaker: a 12-inch driver in a closed box, heard a
// little off its axis. It is drawn from how such a speaker behaves, and is a
// copy of none.
var voice = []resonance{
	highPass(88, 1.15), // the cone on the spring of the air in the box
	bell(175, 1.3, 3),
	bell(480, 0.9, -3.5), // the hollow that keeps a chord clear
	bell(1000, 2.5, 1),
	bell(1500, 3, -4), // the cone's edge moves against its middle
	bell(2400, 2, 3),  // then it breaks up, which is the bite
	bell(3700, 3.5, 1.5),
	// The coil and the mass of the cone take the fizz off a fuzz.
	lowPass(4800, 1.1),
	lowPass(5200, 0.7),
	lowPass(7500, 0.6),
}

// speaker returns the built-in speaker's response.
func speaker(rate float64) *Impulse {
	const seconds = 0.04 // by when its lowest resonance has fallen 80 dB
	taps := make([]float32, int(seconds*rate))
	taps[0] = 1
	for _, r := range voice {
		r.filter(taps, rate)
	}
	return &Impulse{taps: taps, rate: int(math.Round(rate))}
}

// filter applies it in place, as a state-variable filter by the trapezoidal rule.
func (r resonance) filter(x []float32, rate float64) {
	g := math.Tan(math.Pi * min(r.hz/rate, 0.45))
	var first, second float64
	loop := 1 / (1 + g*(g+1/r.q))
	for t, sample := range x {
		high := (float64(sample) - (g+1/r.q)*first - second) * loop
		band := first + g*high
		low := second + g*band
		first, second = band+g*high, low+g*band
		x[t] = float32(r.high*high + r.band/r.q*band + r.low*low)
	}
}
