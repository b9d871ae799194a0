package realtime

import (
	"os"
	"runtime"
	"strconv"
	"strings"
	"testing"
)

// kernelsView is the calling thread's real-time priority: field 40 of its stat file.
func kernelsView(t *testing.T) int {
	stat, err := os.ReadFile("/proc/thread-self/stat")
	if err != nil {
		t.Fatal(err)
	}
	afterName := stat[strings.LastIndexByte(string(stat), ')')+1:]
	priority, _ := strconv.Atoi(strings.Fields(string(afterName))[40-3])
	return priority
}

// With the right to real time or without it, the answer must be the truth.
func TestRaiseReportsWhatTheKernelGranted(t *testing.T) {
	runtime.LockOSThread() // for good: the thread ends with the test
	got := Current().Raise()
	if want := kernelsView(t); got != want || (got > 0) != CanRaise() {
		t.Errorf("Raise gave %d and CanRaise %v; the kernel says %d", got, CanRaise(), want)
	}
	if !Current().SetPriority(0) || kernelsView(t) != 0 {
		t.Error("the thread was not made ordinary again")
	}
}

func TestAThreadOfAnotherProcessIsLeftAlone(t *testing.T) {
	child, err := os.StartProcess("/bin/sleep", []string{"sleep", "60"}, &os.ProcAttr{})
	if err != nil {
		t.Fatal(err)
	}
	defer func() {
		_ = child.Kill()
		_, _ = child.Wait()
	}()
	if Thread(child.Pid).SetPriority(0) {
		t.Error("its priority was set")
	}
}
