package nam

import (
	"math/rand/v2"
	"slices"
	"testing"

	"treadle/dsp/internal/nam/namtest"
)

func read(t testing.TB, c namtest.Capture) *Capture {
	t.Helper()
	capture, err := Read(c.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	return capture
}

// played returns a player's answer to x, given in buffers of the sizes that next returns.
func played(p Player, x []float32, next func() int) []float32 {
	y := slices.Clone(x)
	for rest := y; len(rest) > 0; {
		n := min(next(), len(rest))
		p.Process(rest[:n])
		rest = rest[n:]
	}
	return y
}

func always(n int) func() int { return func() int { return n } }

// wide is a short WaveNet of any width.
func wide(first, second int) namtest.Capture {
	return namtest.WaveNet(
		namtest.Array{Channels: first, Taps: []int{3, 3}, Dilations: []int{1, 70}, Activations: []string{"Tanh"}},
		namtest.Array{Channels: second, Taps: []int{2, 4}, Dilations: []int{64, 5}, Activations: []string{"LeakyReLU"}, HeadTaps: 2, HeadDilation: 1},
	)
}

func TestCapturesPlayByTheEquations(t *testing.T) {
	unrated := namtest.LSTM(1, 5)
	delete(unrated.File, "sample_rate")
	every := []string{"Softsign", "ReLU", "Hardtanh", "Tanh", "LeakyReLU"}
	for _, c := range []struct {
		kind         string
		multiplyAdds int // 0 if there is no published figure
		capture      namtest.Capture
	}{
		{"A2 Full", 11776, namtest.A2(8)},
		{"A2 Lite", 1731, namtest.A2(3)},
		{"A1 standard", 13320, namtest.A1(16)},
		{"A1 lite", 6228, namtest.A1(12)},
		{"A1 feather", 2808, namtest.A1(8)},
		{"A1 nano", 732, namtest.A1(4)},
		{"WaveNet 19+9", 0, wide(19, 9)},
		{"WaveNet 32+7", 0, wide(32, 7)},
		{"WaveNet 1+5", 0, wide(1, 5)},
		{"WaveNet 5+2+6", 0, namtest.WaveNet(
			namtest.Array{Channels: 5, Taps: []int{1, 1, 2, 3, 1}, Dilations: []int{1, 9, 63, 32, 1}, Activations: every, HeadTaps: 3, HeadDilation: 40},
			namtest.Array{Channels: 2, Taps: []int{2}, Dilations: []int{65}, Activations: every[2:], HeadTaps: 1, HeadDilation: 1, Biased: true},
			namtest.Array{Channels: 6, Taps: []int{5, 1}, Dilations: []int{2, 3}, Activations: every, HeadTaps: 2, HeadDilation: 128},
		)},
		{"LSTM 2x16", 0, namtest.LSTM(2, 16)},
		{"LSTM 3x11", 0, namtest.LSTM(3, 11)},
		{"LSTM 1x5", 0, unrated},
	} {
		t.Run(c.kind, func(t *testing.T) {
			model, x := read(t, c.capture).Full, namtest.Riff(1500, 48000)
			if model.Kind != c.kind || c.multiplyAdds != 0 && model.MultiplyAdds != c.multiplyAdds {
				t.Errorf("it is called %s, with %d multiply-adds", model.Kind, model.MultiplyAdds)
			}
			player := model.NewPlayer()
			got := played(player, x, always(64))
			if dB := namtest.ErrorDB(got, c.capture.Play(x)); !(dB < -90) {
				t.Errorf("the error is %.1f dB", dB)
			}
			dice := rand.New(rand.NewPCG(1, 2))
			player.Reset()
			if !slices.Equal(played(player, x, func() int { return 1 + dice.IntN(2<<dice.IntN(8)) }), got) {
				t.Error("after a reset, and in uneven buffers, it plays something else")
			}
			if n := testing.AllocsPerRun(1, func() { player.Reset(); player.Process(x[:64]) }); n != 0 {
				t.Errorf("it allocates %v times", n)
			}
		})
	}
}

func TestAWaveNetIsAtRestFromItsFirstFrame(t *testing.T) {
	model := read(t, wide(6, 3)).Full
	player := model.NewPlayer()
	silence := make([]float32, 2*model.Field)
	if y := played(player, silence, always(50)); model.Rest == 0 || slices.Min(y) != model.Rest || slices.Max(y) != model.Rest {
		t.Errorf("silence gives %g to %g, and its rest is %g", slices.Min(y), slices.Max(y), model.Rest)
	}
	silence[0] = 1
	if y := played(player, silence, always(50)); y[model.Field-1] == model.Rest || y[model.Field] != model.Rest {
		t.Errorf("a click does not last for the receptive field, %d frames", model.Field)
	}
}
