package realtime

import (
	"os"
	"runtime"
	"time"

	"golang.org/x/sys/unix"
)

// Current is the calling thread. It is safe on the audio thread.
func Current() Thread { return Thread(unix.Gettid()) }

// Priority reads the thread's real-time priority back; 0 is an ordinary thread.
func (t Thread) Priority() int {
	attr, err := unix.SchedGetAttr(int(t), 0)
	if err != nil || attr.Policy != unix.SCHED_FIFO && attr.Policy != unix.SCHED_RR {
		return 0
	}
	return int(attr.Priority)
}

// SetPriority reports whether the kernel agreed; 0 makes the thread ordinary.
func (t Thread) SetPriority(priority int) bool { return t.schedule(unix.SCHED_FIFO, priority) }

// TakeTurns makes a thread that spins give way to others of the same priority.
func (t Thread) TakeTurns() bool { return t.schedule(unix.SCHED_RR, t.Priority()) }

func (t Thread) schedule(policy uint32, priority int) bool {
	// A thread that has ended may have left its number to another process.
	if t <= 0 || unix.Tgkill(os.Getpid(), int(t), 0) != nil {
		return false
	}
	attr := unix.SchedAttr{Policy: policy, Priority: uint32(priority)}
	if priority == 0 {
		attr.Policy = unix.SCHED_NORMAL
	}
	return unix.SchedSetAttr(int(t), &attr, 0) == nil
}

// Raise gives an audio thread what priority it can, leaving one step above it
// for a watcher, and returns the priority that it ends up with.
func (t Thread) Raise() int {
	own, process := t.Priority(), Thread(os.Getpid()).Priority()
	// A priority that was not inherited was chosen by JACK. And on one core, a
	// thread above the rest could spin in the Go runtime, waiting for one of them.
	if own > 0 && (own != process || own >= AudioPriority || runtime.NumCPU() == 1) {
		return own
	}
	if !t.SetPriority(AudioPriority) {
		if limit := min(softLimit(unix.RLIMIT_RTPRIO), AudioPriority); limit > uint64(own) {
			t.SetPriority(max(int(limit)-1, 1))
		}
	}
	return t.Priority()
}

// CanRaise tries Raise on a thread made for the purpose.
func CanRaise() bool {
	answer := make(chan bool)
	go func() {
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		thread := Current()
		before := thread.Priority()
		raised := thread.Raise() > 0
		thread.SetPriority(before)
		answer <- raised
	}()
	return <-answer
}

// CanLock reports whether locked memory is unlimited. Under any finite limit
// the Go runtime would abort when it next made a thread.
func CanLock() bool {
	if softLimit(unix.RLIMIT_MEMLOCK) == unix.RLIM_INFINITY {
		return true
	}
	var sets [2]unix.CapUserData
	header := unix.CapUserHeader{Version: unix.LINUX_CAPABILITY_VERSION_3}
	return unix.Capget(&header, &sets[0]) == nil && sets[0].Effective&(1<<unix.CAP_IPC_LOCK) != 0
}

// Lock keeps every page in memory from its first use on. Without MCL_ONFAULT
// the runtime's 120 MB of reserved space would be made resident too.
func Lock() bool {
	// Root in a container has the capability in name only. Locking what is
	// mapped now finds that out before any future mapping depends on it.
	return CanLock() && unix.Mlockall(unix.MCL_CURRENT|unix.MCL_ONFAULT) == nil &&
		unix.Mlockall(unix.MCL_CURRENT|unix.MCL_FUTURE|unix.MCL_ONFAULT) == nil
}

// Sleep waits in the kernel on the calling thread. time.Sleep would need
// another thread, which might be starved, to wake it.
func Sleep(d time.Duration) {
	left := unix.NsecToTimespec(d.Nanoseconds())
	for unix.Nanosleep(&left, &left) == unix.EINTR {
		continue
	}
}

func softLimit(resource int) uint64 {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil {
		return 0
	}
	return limit.Cur
}
