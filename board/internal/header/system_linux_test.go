package header

import (
	"testing"

	"golang.org/x/sys/unix"
)

func TestStandardInputSurvivesPeriphClosingIt(t *testing.T) {
	var before, after unix.Stat_t
	if err := unix.Fstat(0, &before); err != nil {
		t.Fatal(err)
	}
	restore := keepStdin()
	unix.Close(0)
	restore()
	if err := unix.Fstat(0, &after); err != nil || after.Dev != before.Dev || after.Ino != before.Ino {
		t.Errorf("descriptor 0 was inode %d and is %d: %v", before.Ino, after.Ino, err)
	}
}
