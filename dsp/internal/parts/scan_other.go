//go:build !amd64 && !arm64

package parts

func scan(to, from []float32) (Magnitude, int32) { return scanGo(to, from) }
func peak(samples []float32) Magnitude           { return peakGo(samples) }
func scale(samples []float32, gain float32)      { scaleGo(samples, gain) }
