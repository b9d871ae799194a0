// Package capture clones a wah: it measures the response at each place of the
// treadle from a dry sound and takes of it, and fits the universal model to them.
package capture

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"treadle/board/wav"
)

// rate is the one at which files are compared, in Hz.
const rate = 48000

// Only the start of a long file is used, which bounds the memory.
const (
	mostDrySeconds  = 20
	mostTakeSeconds = 40
)

// Recording is one channel of sound.
type Recording struct {
	Name    string // for messages
	Rate    int
	Samples []float32
	clipped bool
}

// Read takes the mean of a WAV file's channels. The warning is about a damaged file.
func Read(path string) (r Recording, warning string, err error) {
	file, err := os.Open(path)
	if err != nil {
		return r, "", err
	}
	defer file.Close()
	reader, err := wav.NewReader(file, path)
	if err != nil {
		return r, "", err
	}
	// Clipping is looked for first, because mixing and resampling would hide it.
	r = Recording{Name: path, Rate: rate, Samples: make([]float32, mostTakeSeconds*rate)}
	if r.clipped, err = anyClipped(reader); err != nil {
		return r, "", err
	}
	if err := reader.Rewind(); err != nil {
		return r, "", fmt.Errorf("%s must be a plain file, to be read twice: %w", path, err)
	}
	n, err := wav.NewMono(reader, rate).Read(r.Samples)
	if err != nil && !errors.Is(err, io.EOF) {
		return r, "", err
	}
	r.Samples = r.Samples[:n]
	return r, reader.Warning(), nil
}

func anyClipped(reader *wav.Reader) (bool, error) {
	const mostSamples = 1 << 23
	format := reader.Format()
	planes := make([][]float32, format.Channels)
	for c := range planes {
		planes[c] = make([]float32, min(mostTakeSeconds*format.Rate, mostSamples/len(planes)))
	}
	n, err := reader.Read(planes)
	if err != nil && !errors.Is(err, io.EOF) {
		return false, err
	}
	for _, plane := range planes {
		if clipped(plane[:n]) {
			return true, nil
		}
	}
	return false, nil
}

// clipped looks for flat tops: at full scale, or lower if the take was turned down afterwards.
func clipped(x []float32) bool {
	top := peak(x)
	if top < 10*silence { // the steps of a 16-bit file are flat too
		return false
	}
	crest, shoulder, run := 0, 0, 0
	for _, v := range x {
		size := math.Abs(float64(v))
		if run++; math.Abs(size-1) > 1e-4 {
			run = 0
		}
		switch {
		case run >= 3:
			return true
		case size > 0.998*top:
			crest++
		case size > 0.9*top:
			shoulder++
		}
	}
	// A steady sine has a sixth as many samples on its crest as on its shoulder.
	return crest > 20 && 2*crest > shoulder
}

// silence is -60 dBFS.
const silence = 0.001

func peak(x []float32) (top float64) {
	for _, v := range x {
		top = max(top, math.Abs(float64(v)))
	}
	return top
}

// trimmed is x without the quiet before and after it.
func trimmed(x []float32) []float32 {
	quiet := peak(x) / 1000
	for len(x) > 0 && math.Abs(float64(x[0])) <= quiet {
		x = x[1:]
	}
	for len(x) > 0 && math.Abs(float64(x[len(x)-1])) <= quiet {
		x = x[:len(x)-1]
	}
	return x
}

func (r Recording) seconds(frames int) float64 { return float64(frames) / float64(r.Rate) }
