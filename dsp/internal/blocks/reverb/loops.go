package reverb

import "math"

// smear is an allpass over a span that is no longer than its delay.
func smear(x, delayed []float32, g, keep float32) {
	delayed = delayed[:len(x)]
	for i, in := range x {
		old := keep * delayed[i]
		stored := in + g*old
		x[i], delayed[i] = old-g*stored, stored
	}
}

// gather adds from to sum, times a gain.
func gather(sum, from []float32, gain float32) {
	from = from[:len(sum)]
	for i := range sum {
		sum[i] += gain * from[i]
	}
}

// scatter is the Hadamard matrix, which sends each line to every other and loses nothing.
func scatter(t *[lines][span]float32, count int) {
	const k = 1 / (2 * math.Sqrt2)
	for i := range t[0][:count] {
		a, b, c, d := t[0][i]+t[1][i], t[0][i]-t[1][i], t[2][i]+t[3][i], t[2][i]-t[3][i]
		e, f, g, h := t[4][i]+t[5][i], t[4][i]-t[5][i], t[6][i]+t[7][i], t[6][i]-t[7][i]
		a, b, c, d, e, f, g, h = a+c, b+d, a-c, b-d, e+g, f+h, e-g, f-h
		t[0][i], t[1][i], t[2][i], t[3][i] = k*(a+e), k*(b+f), k*(c+g), k*(d+h)
		t[4][i], t[5][i], t[6][i], t[7][i] = k*(a-e), k*(b-f), k*(c-g), k*(d-h)
	}
}
