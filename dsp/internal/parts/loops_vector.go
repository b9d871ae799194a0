//go:build amd64 || arm64

package parts

//go:noescape
func allpassVector(x, delayed *float32, count int, gain, keep float32)

//go:noescape
func dotVector(a, b *float32, count int) float32

//go:noescape
func addVector(sum, step *float64, count int)

func allpass(x, delayed []float32, g, keep float32) {
	if n := len(x) &^ 7; n > 0 && Vectors {
		allpassVector(&x[0], &delayed[0], n, g, keep)
		x, delayed = x[n:], delayed[n:]
	}
	allpassGo(x, delayed, g, keep)
}

func dot(a, b []float32) float32 {
	if n := len(a) &^ 15; n > 0 && Vectors {
		return dotVector(&a[0], &b[0], n) + dotGo(a[n:], b[n:])
	}
	return dotGo(a, b)
}

func add(sum, step []float64) {
	if n := len(sum) &^ 7; n > 0 && Vectors {
		addVector(&sum[0], &step[0], n)
		sum, step = sum[n:], step[n:]
	}
	addGo(sum, step)
}
