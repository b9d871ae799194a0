//go:build !amd64 && !arm64

package kernel

const vectors = false

// Group returns how many of the rows that are left the next Step should sum.
func Group(left int) int { return min(left, 4) }

func runVectors(_ *Program, _ *float32, _ *int32, _ int) {}
func cellsVectors(_ *Cells, _, _, _ *float32, _ int)     {}
func dotVectors(_, _ *float32, _ int) float32            { return 0 }
func filterVectors(_, _, _, _ *float32, _, _ int)        {}
func splitVectors(_, _, _ *float32, _ int)               {}
func joinVectors(_, _, _ *float32, _ int)                {}
func accumulateVectors(_, _, _ *float32, _, _ int)       {}
