//go:build !unix

package firmware

import "net"

// listenPrivately leaves access to the socket's folder, as there are no modes here.
func listenPrivately(path string) (net.Listener, error) { return net.Listen("unix", path) }
