//go:build !amd64 && !arm64

package parts

func allpass(x, delayed []float32, g, keep float32) { allpassGo(x, delayed, g, keep) }
func dot(a, b []float32) float32                    { return dotGo(a, b) }
func add(sum, step []float64)                       { addGo(sum, step) }
