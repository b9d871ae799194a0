package kernel

const vectors = false

// Name says which kernels run here.
func Name() string { return "plain Go" }

// Group returns how many of the rows that are left the next Step should sum.
func Group(left int) int { return min(left, 4) }

func runVectors(*Program, *float32, *int32, int)             {}
func cellsVectors(*Cells, *float32, *float32, *float32, int) {}
func dotVectors(_, _ *float32, _ int) float32                { return 0 }
func filterVectors(_, _, _, _ *float32, _, _ int)            {}
func splitVectors(_, _, _ *float32, _ int)                   {}
func joinVectors(_, _, _ *float32, _ int)                    {}
func accumulateVectors(_, _, _ *float32, _, _ int)           {}
