//go:build amd64 || arm64

package kernel

// These are written by ./gen. The first two treat denormals as zero while they run.

//go:noescape
func runVectors(p *Program, memory *float32, cursors *int32, frames int)

//go:noescape
func cellsVectors(l *Cells, in, h, c *float32, frames int)

//go:noescape
func dotVectors(taps, x *float32, n int) float32

//go:noescape
func filterVectors(out, base, taps, x *float32, n, frames int)

//go:noescape
func splitVectors(to, from, turns *float32, n int)

//go:noescape
func joinVectors(to, from, turns *float32, n int)

//go:noescape
func accumulateVectors(sum, x, h *float32, n, floats int)
