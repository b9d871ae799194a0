package parts

// Allpass smears x in place, over a span that is no longer than its delay. delayed is what
// comes out of the delay, and is left as what goes in. keep is what a trip through it leaves.
func Allpass(x, delayed []float32, g, keep float32) { allpass(x, delayed[:len(x)], g, keep) }

// Dot is the sum of a times b.
func Dot(a, b []float32) float32 { return dot(a, b[:len(a)]) }

// Add adds step to sum.
func Add(sum, step []float64) { add(sum, step[:len(sum)]) }

// The conversions forbid fused multiply-adds, so that a frame rounds alike here and in a vector.
func allpassGo(x, delayed []float32, g, keep float32) {
	delayed = delayed[:len(x)]
	for i, in := range x {
		old := float32(keep * delayed[i])
		stored := in + float32(g*old)
		x[i], delayed[i] = old-float32(g*stored), stored
	}
}

func dotGo(a, b []float32) float32 {
	var s0, s1, s2, s3 float32
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0, s1, s2, s3 = s0+a[0]*b[0], s1+a[1]*b[1], s2+a[2]*b[2], s3+a[3]*b[3]
	}
	for i, x := range a {
		s0 += x * b[i]
	}
	return s0 + s1 + s2 + s3
}

// addGo is written out because the compiler unrolls no loop.
func addGo(sum, step []float64) {
	for ; len(sum) >= 4 && len(step) >= 4; sum, step = sum[4:], step[4:] {
		sum[0], sum[1], sum[2], sum[3] = sum[0]+step[0], sum[1]+step[1], sum[2]+step[2], sum[3]+step[3]
	}
	for i := range sum {
		sum[i] += step[i]
	}
}
