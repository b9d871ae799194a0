//go:build !unix

package socket

import "net"

// listenPrivately leaves access to the socket's folder, as there are no modes here.
func listenPrivately(path string) (net.Listener, error) { return net.Listen("unix", path) }
