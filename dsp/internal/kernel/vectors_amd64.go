package kernel

import "golang.org/x/sys/cpu"

var vectors = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// Group returns how many of the rows that are left the next Step should sum.
func Group(left int) int {
	if left%3 == 0 && left%4 != 0 || left == 5 {
		return 3
	}
	return min(left, 4)
}
