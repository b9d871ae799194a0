package cab

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"

	"treadle/dsp/internal/convolve"
	"treadle/dsp/internal/kernel"
	"treadle/dsp/internal/rate"
)

// MaxSeconds is the longest response that plays.
const MaxSeconds = 1

const (
	fadeSeconds             = 0.05
	lowestRate, highestRate = 8000, 384000
	// A response is scaled so that pink noise in this band keeps its level.
	lowHz, highHz = 80, 5000
	// silence is -80 dBFS, which is above the dither of an empty 16-bit file.
	silence = 1e-4
)

// An Impulse is a response as it was recorded, in one channel. It never changes.
type Impulse struct {
	taps  []float32 // with a peak of 1
	rate  int
	Notes []string // what was done to it, that a player should know
}

// NewImpulse averages the channels, and keeps nothing of them.
func NewImpulse(hz int, channels [][]float32) (*Impulse, error) {
	if hz < lowestRate || hz > highestRate {
		return nil, fmt.Errorf("the impulse response's rate is %d Hz, not from %d to %d: export it at 48000", hz, lowestRate, highestRate)
	}
	frames := 0
	for _, channel := range channels {
		frames = max(frames, len(channel))
	}
	i := &Impulse{taps: make([]float32, min(frames, MaxSeconds*hz)), rate: hz}
	for _, channel := range channels {
		for t, x := range channel[:min(len(channel), len(i.taps))] {
			i.taps[t] += x / float32(len(channels))
		}
	}
	if frames > len(i.taps) {
		fadeOut(i.taps[len(i.taps)-int(fadeSeconds*float64(hz)):])
		i.Notes = append(i.Notes, fmt.Sprintf("the impulse response is longer than %d s, and is faded out there", MaxSeconds))
	}

	var peak float32
	for _, x := range i.taps {
		peak = max(peak, x, -x)
	}
	if !(peak <= math.MaxFloat32) {
		return nil, errors.New("the impulse response holds samples that are not finite: export it again")
	}
	if peak < silence {
		return nil, fmt.Errorf("the impulse response is silent%s: choose another", whySilent(len(channels), frames > len(i.taps)))
	}
	var power float64 // at all frequencies
	for t, x := range i.taps {
		i.taps[t] = kernel.Audible(x / peak)
		power += float64(i.taps[t]) * float64(i.taps[t])
	}
	for i.taps[len(i.taps)-1] == 0 {
		i.taps = i.taps[:len(i.taps)-1]
	}
	// Bringing up a band that is 30 dB under the rest would make the rest deafening.
	if pinkPower(i.taps, float64(hz)) < 1e-3*power {
		return nil, fmt.Errorf("the impulse response is all but silent from %d to %d Hz: choose one of a guitar or bass cabinet", lowHz, highHz)
	}
	return i, nil
}

func whySilent(channels int, cut bool) (why string) {
	if cut {
		why = fmt.Sprintf(" for its first %d s", MaxSeconds)
	}
	if channels > 1 {
		why += " once its channels are averaged"
	}
	return why
}

func fadeOut(end []float32) {
	for t := range end {
		end[t] *= float32(0.5 + 0.5*math.Cos(math.Pi*float64(t+1)/float64(len(end))))
	}
}

// Seconds is its length, without any silence at the end.
func (i *Impulse) Seconds() float64 { return float64(len(i.taps)) / float64(i.rate) }

// Load converts it to a stream's rate, sets its level and transforms it.
func (i *Impulse) Load(streamRate float64) *Loaded {
	var taps []float32
	if hz := int(math.Round(streamRate)); hz != i.rate {
		taps = rate.Convert(i.taps, i.rate, hz)
	} else {
		taps = slices.Clone(i.taps)
	}
	gain := float32(1 / math.Sqrt(pinkPower(taps, streamRate)))
	for t, x := range taps {
		taps[t] = kernel.Audible(gain * x)
	}
	return &Loaded{source: i, rate: streamRate, response: convolve.NewResponse(taps)}
}

// pinkPower is the gain in power for noise that is equal in each octave of the band.
func pinkPower(taps []float32, hz float64) float64 {
	const widestBin = 12 // Hz
	spectrum := make([]complex128, 1<<bits.Len(uint(max(len(taps), int(hz/widestBin)))))
	for t, x := range taps {
		spectrum[t] = complex(float64(x), 0)
	}
	fourier.CoefficientsRadix2(spectrum)
	bin, top := hz/float64(len(spectrum)), min(highHz, hz/2)
	var power float64
	for k := math.Round(lowHz / bin); (k-0.5)*bin < top; k++ {
		h := spectrum[int(k)]
		power += (real(h)*real(h) + imag(h)*imag(h)) * math.Log(min((k+0.5)*bin, top)/max((k-0.5)*bin, lowHz))
	}
	return power / math.Log(top/lowHz)
}
