//go:build unix

package socket

import (
	"net"
	"syscall"
)

// listenPrivately makes a socket that is never open to more than its owner and group.
func listenPrivately(path string) (net.Listener, error) {
	defer syscall.Umask(syscall.Umask(0o117))
	return net.Listen("unix", path)
}
