//go:build !amd64

package wah

// filter has no vector loop here: two float64s to a vector do not repay the extra arithmetic.
type filter struct{ pole }

func (f *filter) play(aims []aim, samples []float32) { f.each(aims, samples, svf) }
