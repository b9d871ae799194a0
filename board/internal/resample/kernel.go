package resample

import "math"

// The filter is flat to 0.82 of the lower Nyquist frequency (18 kHz at
// 44.1 kHz) and about 90 dB down from that Nyquist frequency on.
const (
	halfWidth  = 32   // frames each side, at the lower rate
	cutoff     = 0.91 // of the lower Nyquist frequency
	kaiserBeta = 9
	maxPhases  = 320 // for each frame at the lower rate; more are interpolated
)

// kernel is the low-pass filter, tabulated at fractions of an input frame.
type kernel struct {
	taps   int
	before int // taps that come before the output's own input frame
	up     int
	phases int
	rows   []float32 // phases+1 rows of taps; nil when the rates are equal
}

func newKernel(up, down int) kernel {
	if up == down {
		return kernel{taps: 1}
	}
	stretch := max(1, float64(down)/float64(up))
	half := 2 * int(math.Ceil(halfWidth*stretch/2)) // even, so that dot can go in fours
	k := kernel{taps: 2 * half, before: half - 1, up: up, phases: min(up, int(math.Ceil(maxPhases/stretch)))}
	k.rows = make([]float32, (k.phases+1)*k.taps)
	band, peak := cutoff/stretch, besselI0(kaiserBeta)
	for i := range k.rows {
		t := float64(i%k.taps-k.before) - float64(i/k.taps)/float64(k.phases)
		edge := t / float64(half)
		window := besselI0(kaiserBeta*math.Sqrt(max(0, 1-edge*edge))) / peak
		k.rows[i] = float32(band * sinc(band*t) * window)
	}
	return k
}

// apply filters x, which is taps long, for an output phase/up of a frame late.
func (k *kernel) apply(x []float32, phase int) float32 {
	if k.rows == nil {
		return x[0]
	}
	if k.phases == k.up {
		return dot(x, k.rows[phase*k.taps:])
	}
	row, rest := phase*k.phases/k.up, phase*k.phases%k.up
	early, late := dot(x, k.rows[row*k.taps:]), dot(x, k.rows[(row+1)*k.taps:])
	return early + (late-early)*float32(rest)/float32(k.up)
}

// dot keeps four sums so that each addition need not wait for the last.
func dot(x, h []float32) float32 {
	var a, b, c, d float32
	for i := 0; i+4 <= len(x); i += 4 {
		x, h := x[i:i+4:i+4], h[i:i+4:i+4]
		a += x[0] * h[0]
		b += x[1] * h[1]
		c += x[2] * h[2]
		d += x[3] * h[3]
	}
	return a + b + c + d
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}

// besselI0 sums the power series of the modified Bessel function of order 0.
func besselI0(x float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-12*sum; k++ {
		term *= x * x / (4 * k * k)
		sum += term
	}
	return sum
}
