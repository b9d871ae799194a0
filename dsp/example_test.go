package dsp_test

import (
	"fmt"

	"treadle/dsp"
)

// A volume pedal, half way down.
func ExampleChain() {
	var sound dsp.Sound
	sound.Pedal.SmoothingMS, sound.Volume.Exponent = 10, 2
	patch := new(dsp.Patch)
	patch.Design(sound, 48000)

	chain := dsp.NewChain(48000, 1)
	chain.Load(patch, true)
	chain.Play(&dsp.Foot{Position: 0.5, Placed: true, Volume: true})
	out := [][]float32{make([]float32, 3)}
	chain.Process([][]float32{{1, 0.5, -1}}, out, nil)
	fmt.Println(out[0])
	// Output: [0.25 0.125 -0.25]
}

// The peak of a Vox V847 at the heel, in the middle and at the toe.
func ExampleSnapshot_Response() {
	var sound dsp.Sound
	sound.Pedal.SmoothingMS = 10
	wah := &sound.Wah
	wah.Enabled, wah.Model, wah.Source, wah.Mix = true, "universal", "pedal", 1
	wah.MinHz, wah.MaxHz, wah.Curve = 400, 2500, 1
	wah.Q, wah.QExp, wah.MidDB, wah.MidExp, wah.BassDB, wah.TrebleDB = 4, -1.1, 20, -0.1, -60, -60
	patch := new(dsp.Patch)
	patch.Design(sound, 48000)

	for _, position := range []float64{0, 0.5, 1} {
		chain := dsp.NewChain(48000, 1)
		chain.Load(patch, true)
		chain.Play(&dsp.Foot{Position: position, Placed: true})
		var now dsp.Snapshot
		chain.Snapshot(&now)
		fmt.Printf("%.1f dB at %.0f Hz\n", now.Response(now.Hz()), now.Hz())
	}
	// Output:
	// 20.8 dB at 400 Hz
	// 20.0 dB at 1000 Hz
	// 19.2 dB at 2500 Hz
}
