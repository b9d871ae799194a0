// Package realtime asks Linux to run a thread ahead of all ordinary ones and
// to keep the process in memory. Elsewhere every request is refused.
package realtime

// AudioPriority is above the kernel's interrupt threads (50), so that a busy
// network or SD card cannot hold up a buffer, and below its own watchdogs (99).
const AudioPriority = 70

// Thread is a kernel thread of this process.
type Thread int
