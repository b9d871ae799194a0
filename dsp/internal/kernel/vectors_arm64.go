package kernel

// Go needs NEON of every arm64 processor.
const vectors = true

// Group returns how many of the rows that are left the next Step should sum.
func Group(left int) int {
	switch {
	case left >= 8 && left != 9:
		return 8
	case left == 5 || left == 6 || left == 9:
		return 3
	}
	return min(left, 4)
}
