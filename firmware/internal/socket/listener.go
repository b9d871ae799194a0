// Package socket is the pedal's end of the control socket. It knows no operation:
// each of the pedal's jobs adds its own to a [Table].
package socket

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"treadle/firmware/remote"
)

const (
	mostClients = 64
	// longestSocketPath is the shortest limit of the systems that Treadle runs on.
	longestSocketPath = 103
)

// Listener holds a lock beside the socket. The lock, which dies with its
// process, is what tells a running pedal's socket from a stale one.
type Listener struct {
	socket net.Listener
	lock   *flock.Flock
}

// Close lets go of the socket and its lock.
func (l *Listener) Close() {
	_ = l.socket.Close() // Serve may have closed it
	_ = l.lock.Unlock()
}

// Listen makes the socket, in place of a stale one.
func Listen(path string) (*Listener, error) {
	failed := func(err error) (*Listener, error) {
		return nil, fmt.Errorf("control socket %s: %w; name another with --socket", path, err)
	}
	if len(path) > longestSocketPath {
		return failed(fmt.Errorf("its path is longer than %d bytes", longestSocketPath))
	}
	if old, err := os.Lstat(path); err == nil && old.Mode()&fs.ModeSocket == 0 {
		return failed(errors.New("a file that is not a socket is in its place"))
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return failed(err)
	}
	lock := flock.New(path + ".lock")
	if locked, err := lock.TryLock(); err != nil {
		return failed(err)
	} else if !locked {
		return failed(errors.New("another pedal is using it"))
	}
	_ = os.Remove(path)
	listener, err := listenPrivately(path)
	if err != nil {
		_ = lock.Unlock()
		return failed(err)
	}
	return &Listener{listener, lock}, nil
}

// Serve answers clients until ctx ends and the last of them is done.
func (l *Listener) Serve(ctx context.Context, table *Table) {
	var clients sync.WaitGroup
	defer clients.Wait()
	seats := make(chan struct{}, mostClients)
	// The lock stays until Close, so that no other pedal starts while this one saves.
	defer context.AfterFunc(ctx, func() { _ = l.socket.Close() })()
	for ctx.Err() == nil {
		conn, err := l.socket.Accept()
		if err != nil {
			time.Sleep(20 * time.Millisecond) // out of descriptors, or stopping
			continue
		}
		select {
		case seats <- struct{}{}:
			clients.Go(func() {
				converse(ctx, conn, table)
				<-seats
			})
		default:
			_ = json.NewEncoder(conn).Encode(remote.Reply{Error: fmt.Sprintf("the pedal already has %d clients", mostClients)})
			conn.Close()
		}
	}
}
