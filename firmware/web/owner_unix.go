//go:build unix

package web

import (
	"os"
	"syscall"
)

// giveToOwner hands a file to the folder's owner, so that the editor's own user
// can read a secret that was made with sudo. For anyone but root it does nothing.
func giveToOwner(file *os.File, folder string) {
	if info, err := os.Stat(folder); err == nil {
		owner := info.Sys().(*syscall.Stat_t)
		_ = file.Chown(int(owner.Uid), int(owner.Gid))
	}
}
