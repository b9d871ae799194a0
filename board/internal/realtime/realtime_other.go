//go:build !linux

package realtime

import "time"

// Current is the calling thread.
func Current() Thread { return 0 }

// Priority is 0, that of an ordinary thread.
func (Thread) Priority() int { return 0 }

// SetPriority is refused.
func (Thread) SetPriority(int) bool { return false }

// TakeTurns is refused.
func (Thread) TakeTurns() bool { return false }

// Raise is refused.
func (Thread) Raise() int { return 0 }

// CanRaise is false.
func CanRaise() bool { return false }

// CanLock is false.
func CanLock() bool { return false }

// Lock is refused.
func Lock() bool { return false }

// Sleep waits.
func Sleep(d time.Duration) { time.Sleep(d) }
