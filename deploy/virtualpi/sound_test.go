//go:build virtualpi

package virtualpi

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"treadle/board/audio"
)

// Gains are measured with two steady tones, near the V847's peaks at heel and toe.
const (
	rate          = 48000
	lowHz, highHz = 500, 1600
	loudness      = 0.02
)

// chord returns 3 seconds of the two tones in 16-bit stereo. Input 2 has them at half the level.
func chord() (raw []byte) {
	for i := range 3 * rate {
		turn := 2 * math.Pi * float64(i) / rate
		sample := 32768 * loudness * (math.Sin(lowHz*turn) + math.Sin(highHz*turn))
		for _, level := range []float64{1, 0.5} {
			raw = binary.LittleEndian.AppendUint16(raw, uint16(int16(math.Round(level*sample))))
		}
	}
	return raw
}

// riff returns 3 seconds of the virtual board's guitar in 16-bit stereo.
func riff() (raw []byte) {
	for _, sample := range audio.Riff(3 * rate) {
		word := uint16(int16(32767 * sample))
		raw = binary.LittleEndian.AppendUint16(binary.LittleEndian.AppendUint16(raw, word), word)
	}
	return raw
}

// brightness is a sound's RMS frequency in Hz: the median of the 10 ms blocks that hold a note.
func brightness(samples []float32) float64 {
	var each []float64
	for block := range slices.Chunk(samples, rate/100) {
		var power, slope float32
		for i, sample := range block[1:] {
			power, slope = power+sample*sample, slope+(sample-block[i])*(sample-block[i])
		}
		if slices.Max(block) > 0.005 {
			each = append(each, math.Sqrt(float64(slope/power))*rate/(2*math.Pi))
		}
	}
	if slices.Sort(each); len(each) < 10 {
		return math.NaN()
	}
	return each[len(each)/2]
}

// left returns the first channel of 16-bit stereo.
func left(raw []byte) (samples []float32) {
	for ; len(raw) >= 4; raw = raw[4:] {
		samples = append(samples, float32(int16(binary.LittleEndian.Uint16(raw)))/32768)
	}
	return samples
}

func floatBytes(samples []float32) (raw []byte) {
	for _, sample := range samples {
		raw = binary.LittleEndian.AppendUint32(raw, math.Float32bits(sample))
	}
	return raw
}

func floats(raw []byte) (samples []float32) {
	for ; len(raw) >= 4; raw = raw[4:] {
		samples = append(samples, math.Float32frombits(binary.LittleEndian.Uint32(raw)))
	}
	return samples
}

// gain measures a tone against the chord's. It is the median
// over the 10 ms blocks that hold sound, so that the emulator's dropouts do not count.
func gain(samples []float32, hz float64) float64 {
	const frames = rate / 100
	var gains []float64
	for block := range slices.Chunk(samples, frames) {
		if slices.Max(block) < loudness/100 {
			continue
		}
		var sum complex128
		for i, sample := range block {
			sum += cmplx.Rect(float64(sample), 2*math.Pi*hz*float64(i)/rate)
		}
		gains = append(gains, 2*cmplx.Abs(sum)/frames/loudness)
	}
	if len(gains) < 20 {
		return math.NaN()
	}
	slices.Sort(gains)
	return gains[len(gains)/2]
}

// awaitSound plays the chord through the card in use until the two tones' gains are as wanted.
func (m *machine) awaitSound(what string, wanted func(low, high float64) bool) {
	m.Helper()
	m.eventually(what, func() error {
		raw, err := m.try("rig listen " + cmp.Or(m.card, "loopback"))
		heard := floats([]byte(raw))
		if m.card != "" {
			heard = left([]byte(raw))
		}
		if low, high := gain(heard, lowHz), gain(heard, highHz); err == nil && !wanted(low, high) {
			err = fmt.Errorf("the gain is %.3f at %d Hz and %.3f at %d Hz", low, lowHz, high, highHz)
		}
		return err
	})
}

func heel(low, high float64) bool { return low > 4*high }
func toe(low, high float64) bool  { return high > 4*low }

func flat(want float64) func(low, high float64) bool {
	return func(low, high float64) bool { return math.Abs(low/want-1) < 0.02 && math.Abs(high/want-1) < 0.02 }
}

// expectWah checks that a pedal which has just started really plays.
func (m *machine) expectWah(version string) {
	m.Helper()
	m.awaitPlaying(version)
	m.await("treadle set mode=wah position=0 >/dev/null; treadle get mode", "wah")
	m.awaitSound("the wah is heard", heel)
}
