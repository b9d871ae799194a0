package reverb

import "math"

type tap struct {
	samples []float32
	gain    float32
}

// gather adds four taps to sum.
func gather(sum []float32, taps *[4]tap) {
	a, b, c, d := taps[0].samples[:len(sum)], taps[1].samples[:len(sum)], taps[2].samples[:len(sum)], taps[3].samples[:len(sum)]
	ka, kb, kc, kd := taps[0].gain, taps[1].gain, taps[2].gain, taps[3].gain
	for i := range sum {
		sum[i] += (ka*a[i] + kb*b[i]) + (kc*c[i] + kd*d[i])
	}
}

// scatter is the Hadamard matrix, which sends each line to every other and loses nothing.
// The input joins them with mixed signs.
func scatter(t *[lines][span]float32, fed []float32) {
	const k = 1 / (2 * math.Sqrt2)
	for i, x := range fed[:min(len(fed), span)] {
		a, b, c, d := t[0][i]+t[1][i], t[0][i]-t[1][i], t[2][i]+t[3][i], t[2][i]-t[3][i]
		e, f, g, h := t[4][i]+t[5][i], t[4][i]-t[5][i], t[6][i]+t[7][i], t[6][i]-t[7][i]
		a, b, c, d, e, f, g, h = a+c, b+d, a-c, b-d, e+g, f+h, e-g, f-h
		t[0][i], t[1][i], t[2][i], t[3][i] = k*(a+e+x), k*(b+f+x), k*(c+g-x), k*(d+h+x)
		t[4][i], t[5][i], t[6][i], t[7][i] = k*(a-e-x), k*(b-f-x), k*(c-g+x), k*(d-h-x)
	}
}
