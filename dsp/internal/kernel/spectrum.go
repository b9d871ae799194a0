package kernel

// A run of n complex numbers is kept as its n real parts and then its n
// imaginary parts. Here n is a multiple of 16.

// Split is one stage of a Fourier transform. With a and b the two halves of
// from, it puts a[i] + turns[i] b[i] in to[2i], and their difference in to[2i+1].
func Split(to, from, turns []float32) {
	_, _ = to[len(from)-1], turns[len(from)/2-1]
	if vectors {
		splitVectors(&to[0], &from[0], &turns[0], len(turns)/2)
		return
	}
	split(to, from, turns)
}

func split(to, from, turns []float32) {
	n := len(turns) / 2
	for i := range n {
		ar, br, ai, bi, wr, wi := from[i], from[n+i], from[2*n+i], from[3*n+i], turns[i], turns[n+i]
		tr, ti := br*wr-bi*wi, br*wi+bi*wr
		to[2*i], to[2*i+1], to[2*n+2*i], to[2*n+2*i+1] = ar+tr, ar-tr, ai+ti, ai-ti
	}
}

// Join undoes Split, but for a factor of two.
func Join(to, from, turns []float32) {
	_, _ = to[len(from)-1], turns[len(from)/2-1]
	if vectors {
		joinVectors(&to[0], &from[0], &turns[0], len(turns)/2)
		return
	}
	join(to, from, turns)
}

func join(to, from, turns []float32) {
	n := len(turns) / 2
	for i := range n {
		pr, qr, pi, qi, wr, wi := from[2*i], from[2*i+1], from[2*n+2*i], from[2*n+2*i+1], turns[i], turns[n+i]
		dr, di := pr-qr, pi-qi
		to[i], to[n+i], to[2*n+i], to[3*n+i] = pr+qr, dr*wr+di*wi, pi+qi, di*wr-dr*wi
	}
}

// Accumulate adds to sum the product of each spectrum in x and the one in the
// same place in h. Each is as long as sum, and x holds at least one.
func Accumulate(sum, x, h []float32) {
	if vectors {
		accumulateVectors(&sum[0], &x[0], &h[:len(x)][0], len(sum)/2, len(x))
		return
	}
	accumulate(sum, x, h)
}

func accumulate(sum, x, h []float32) {
	n := len(sum) / 2
	re, im := sum[:n], sum[n:][:n]
	for ; len(x) > 0; x, h = x[2*n:], h[2*n:] {
		xr, xi, hr, hi := x[:n], x[n:][:n], h[:n], h[n:][:n]
		for i := range re {
			re[i] += xr[i]*hr[i] - xi[i]*hi[i]
			im[i] += xr[i]*hi[i] + xi[i]*hr[i]
		}
	}
}
