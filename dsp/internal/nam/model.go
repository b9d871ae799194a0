package nam

import (
	"errors"
	"fmt"
	"math"

	"treadle/dsp/internal/kernel"
)

// A Model is one network. It never changes, so any goroutine may use it.
type Model struct {
	Kind     string // such as "A2 Full", "A1 standard" or "LSTM 2x16"
	Rate     int    // at which it was trained, in Hz
	Loudness *float64
	Weights  int
	// MultiplyAdds is the arithmetic of one frame, by the network's equations.
	MultiplyAdds int
	// Field is how many frames an output depends on; 0 for an LSTM.
	Field int
	// Rest is the output for silence, which is seldom zero.
	Rest float32
	// Bytes is the memory that the model takes, and PlayerBytes each player.
	Bytes, PlayerBytes int

	newPlayer func() Player
}

// A Player is a model and its past. Neither method allocates.
type Player interface {
	// Process plays any number of frames in place, at the model's rate.
	Process(x []float32)
	// Reset gives it a past of silence.
	Reset()
}

// NewPlayer returns a prewarmed player.
func (m *Model) NewPlayer() Player {
	p := m.newPlayer()
	p.Reset()
	return p
}

// readModel reads a network, which takes what it does not say from the
// container that it is in, if any.
func readModel(file, container object) (*Model, error) {
	m := &Model{Rate: assumedRate}
	rate := file.get("sample_rate")
	if rate.absent() {
		rate = container.get("sample_rate")
	}
	hz, isNumber := rate.number()
	stated := !rate.absent() && hz != -1 // which the reference uses for unknown
	if stated {
		if !isNumber || hz < lowestRate || hz > highestRate {
			return nil, fmt.Errorf("the capture's sample_rate is %s, not from %d to %d: %s", rate, lowestRate, highestRate, exportAgain)
		}
		m.Rate = int(math.Round(hz))
	}
	for _, from := range []object{container, file} {
		// No real capture is outside this, and making up for one would deafen.
		if dB, ok := from.get("metadata").object().get("loudness").number(); ok && dB > -70 && dB < 30 {
			m.Loudness = &dB
		}
	}

	var err error
	config, weights := file.get("config").object(), file.get("weights")
	switch architecture := file.get("architecture"); {
	case architecture.is("WaveNet"):
		err = m.readWaveNet(config, weights)
	case architecture.is("LSTM"):
		err = m.readLSTM(config, weights, stated)
	case architecture.absent():
		err = fmt.Errorf("the capture gives no architecture: %s", exportAgain)
	default:
		err = rare("the architecture " + architecture.String())
	}
	return m, err
}

func rare(feature string) error {
	return fmt.Errorf("the capture uses %s, which is rare and which Treadle does not play: %s", feature, chooseCommon)
}

// audition plays a full-scale swell, since finite weights can still overflow.
func audition(p Player) error {
	var x [4 * kernel.Chunk]float32
	for i := range x {
		x[i] = float32(float64(i) / float64(len(x)) * math.Sin(float64(i)/5))
	}
	p.Reset()
	p.Process(x[:])
	for _, y := range x {
		if !(math.Abs(float64(y)) < 1e6) {
			return errors.New("the capture's weights are so large that its output is not a finite sound: train it again")
		}
	}
	return nil
}

// A tape is a file's weights, taken in order.
type tape []float32

func readWeights(v value, want int) (tape, error) {
	if want > maxWeights {
		return nil, fmt.Errorf("the capture needs %d weights or more, and the limit is %d: %s", want, maxWeights, chooseSmaller)
	}
	if n := v.count(); n != want {
		return nil, fmt.Errorf("the capture has %d weights, and its config needs %d: %s", n, want, exportAgain)
	}
	weights := make(tape, 0, want)
	for text := range v.parts() {
		w, ok := text.number()
		if !ok || math.Abs(w) > math.MaxFloat32 {
			return nil, fmt.Errorf("number %d of the capture's weights is %s, which is not a finite number: train it again", len(weights)+1, text)
		}
		weights = append(weights, kernel.Audible(float32(w)))
	}
	return weights, nil
}

func (t *tape) take(n int) []float32 {
	taken := (*t)[:n]
	*t = (*t)[n:]
	return taken
}
