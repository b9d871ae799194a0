package kernel

// terms are those of a rational function of degree 7 over 6, fitted for
// the least relative error up to its limit and held there: it is within 2e-6
// of tanh everywhere. The assembly reads them too.
type terms struct {
	lowest, highest, gain float32
	zeros, poles          [3]float32 // of -x squared
	half, one             float32
}

var tanhTerms = terms{-7, 7, 0.027752096, [3]float32{9.91246066, 49.0303953, 514.92185}, [3]float32{2.46775936, 23.2177162, 121.216607}, 0.5, 1}

func tanh(x float32) float32 {
	k := &tanhTerms
	if x < k.lowest {
		x = k.lowest
	} else if x > k.highest {
		x = k.highest
	}
	s := x * x
	return x * k.gain * (s + k.zeros[0]) * (s + k.zeros[1]) * (s + k.zeros[2]) /
		((s + k.poles[0]) * (s + k.poles[1]) * (s + k.poles[2]))
}
