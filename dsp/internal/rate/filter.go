// Package rate converts between sample rates, with a Kaiser-windowed sinc.
package rate

import (
	"math"

	"treadle/dsp/internal/kernel"
)

// mostPhases bounds the table for rates that have no simple ratio. Taking the
// nearest row then adds an error of about -75 dB at 5 kHz.
const mostPhases = 1024

// A filter is a low-pass at the lower rate's Nyquist frequency, tabulated at
// each fraction of an input frame at which an output can fall.
type filter struct {
	up, down     int // the rates out and in, in lowest terms
	taps, phases int
	rows         []float32 // the oldest input's tap first
}

// newFilter makes one that delays by so many input frames, and is twice as long.
func newFilter(from, to int, delay, beta float64) *filter {
	common, rest := from, to
	for rest != 0 {
		common, rest = rest, common%rest
	}
	f := &filter{up: to / common, down: from / common}
	f.phases = min(f.up, mostPhases)
	f.taps = int(math.Ceil(2*delay/kernel.DotGroup)) * kernel.DotGroup
	f.rows = make([]float32, f.phases*f.taps)
	band := min(1, float64(to)/float64(from))
	middle := 0.0 // of the fractions that a row stands for
	if f.phases != f.up {
		middle = 0.5
	}
	for phase := range f.phases {
		row, total := f.rows[phase*f.taps:][:f.taps], 0.0
		for i := range row {
			t := float64(f.taps-1-i) + (float64(phase)+middle)/float64(f.phases) - delay
			if edge := t / delay; math.Abs(edge) < 1 {
				row[i] = float32(sinc(band*t) * bessel(beta*math.Sqrt(1-edge*edge)))
				total += float64(row[i])
			}
		}
		// Every row passes a constant unchanged, or an offset would whine.
		for i, tap := range row {
			row[i] = kernel.Audible(tap / float32(total))
		}
	}
	return f
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}

// bessel is the modified Bessel function I0, by its series.
func bessel(x float64) float64 {
	total := 0.0
	for k, term := 1.0, 1.0; term > 1e-10; k++ {
		total += term
		term *= x * x / (4 * k * k)
	}
	return total
}

// A converter is a filter at work on a stream.
type converter struct {
	*filter
	heard []float32 // from the oldest frame that is still needed
	phase int       // of the next output, in 1/up of an input frame
}

// newConverter has room to be given so many frames at a time.
func newConverter(f *filter, frames int) converter {
	return converter{filter: f, heard: make([]float32, f.taps-1, f.taps+frames+f.down/f.up+1)}
}

func (c *converter) reset() {
	c.heard, c.phase = c.heard[:c.taps-1], 0
	clear(c.heard)
}

// convert takes all of in, fills as much of out as it can, and returns that.
func (c *converter) convert(out, in []float32) []float32 {
	heard := append(c.heard, in...)
	at, phase, whole, part := 0, c.phase, c.down/c.up, c.down%c.up
	n := 0
	for ; n < len(out) && at+c.taps <= len(heard); n++ {
		row := phase
		if c.phases != c.up {
			row = phase * c.phases / c.up
		}
		out[n] = kernel.Dot(c.rows[row*c.taps:][:c.taps], heard[at:])
		if at, phase = at+whole, phase+part; phase >= c.up {
			at, phase = at+1, phase-c.up
		}
	}
	c.heard, c.phase = heard[:copy(heard, heard[at:])], phase
	return out[:n]
}

// Convert returns a whole recording at another rate, with no delay. It is flat
// to 0.9 of the lower Nyquist frequency.
func Convert(x []float32, from, to int) []float32 {
	const reach, beta = 32, 9 // frames each side, at the lower rate
	late := (reach*to + min(from, to) - 1) / min(from, to)
	f := newFilter(from, to, float64(late)*float64(from)/float64(to), beta)
	c := newConverter(f, len(x)+f.taps)
	out := make([]float32, (int64(len(x)+f.taps)*int64(to))/int64(from)+1)
	n := len(c.convert(out, x))
	n += len(c.convert(out[n:], make([]float32, f.taps)))
	return out[late:n]
}
