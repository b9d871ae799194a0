//go:build amd64 || arm64

package parts

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

// Vectors is true where the assembly loops can run: on any arm64, and on amd64 with AVX2 and FMA.
var Vectors = runtime.GOARCH == "arm64" || cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func scanVector(to, from *float32, count int) (peak Magnitude, sum int32)

//go:noescape
func peakVector(samples *float32, count int) Magnitude

//go:noescape
func scaleVector(samples *float32, count int, gain float32)

// The vector loops take whole eights, and the plain ones the rest.

func scan(to, from []float32) (most Magnitude, sum int32) {
	n := len(from) &^ 7
	if n == 0 || !Vectors {
		return scanGo(to, from)
	}
	if most, sum = scanVector(&to[0], &from[0], n); n < len(from) {
		restMost, restSum := scanGo(to[n:], from[n:])
		return max(most, restMost), sum + restSum
	}
	return most, sum
}

func peak(samples []float32) Magnitude {
	n := len(samples) &^ 7
	if n == 0 || !Vectors {
		return peakGo(samples)
	}
	return max(peakVector(&samples[0], n), peakGo(samples[n:]))
}

func scale(samples []float32, gain float32) {
	if n := len(samples) &^ 7; n > 0 && Vectors {
		scaleVector(&samples[0], n, gain)
		samples = samples[n:]
	}
	scaleGo(samples, gain)
}
