package firmware

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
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
	// mostRequest holds the largest preset file, in base 64.
	mostRequest = 2 << 20
	// A client that neither sends its request nor reads its reply in this time is dropped.
	stalledAfter = 10 * time.Second
	// longestSocketPath is the shortest limit of the systems that Treadle runs on.
	longestSocketPath = 103
)

// lockedListener holds a lock beside the socket. The lock, which dies with its
// process, is what tells a running pedal's socket from a stale one.
type lockedListener struct {
	net.Listener
	lock *flock.Flock
}

func (l lockedListener) Close() error { return errors.Join(l.Listener.Close(), l.lock.Unlock()) }

func listen(path string) (net.Listener, error) {
	failed := func(err error) (net.Listener, error) {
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
	return lockedListener{listener, lock}, nil
}

func (p *Pedal) serve(ctx context.Context) {
	var clients sync.WaitGroup
	defer clients.Wait()
	seats := make(chan struct{}, mostClients)
	// The lock stays until Close, so that no other pedal starts while this one saves.
	defer context.AfterFunc(ctx, func() { _ = p.listener.(lockedListener).Listener.Close() })()
	for ctx.Err() == nil {
		conn, err := p.listener.Accept()
		if err != nil {
			time.Sleep(tickEvery) // out of descriptors, or stopping
			continue
		}
		select {
		case seats <- struct{}{}:
			clients.Go(func() {
				p.converse(ctx, conn)
				<-seats
			})
		default:
			_ = json.NewEncoder(conn).Encode(remote.Reply{Error: fmt.Sprintf("the pedal already has %d clients", mostClients)})
			conn.Close()
		}
	}
}

// converse answers one request. The client hanging up cancels it.
func (p *Pedal) converse(ctx context.Context, conn net.Conn) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	context.AfterFunc(ctx, func() { conn.Close() })

	lines := json.NewEncoder(conn)
	write := func(line any) error {
		_ = conn.SetWriteDeadline(time.Now().Add(stalledAfter))
		return lines.Encode(line)
	}
	reply := func(result any) error {
		return write(struct {
			Result any `json:"result"`
		}{result})
	}

	var r remote.Request
	_ = conn.SetReadDeadline(time.Now().Add(stalledAfter))
	err := json.NewDecoder(io.LimitReader(conn, mostRequest)).Decode(&r)
	if err != nil {
		_ = write(remote.Reply{Error: "a request is one JSON object of at most 2 MiB: " + err.Error()})
		return
	}
	_ = conn.SetReadDeadline(time.Time{})
	if stream, slow := slowOps[r.Op]; slow {
		go func() {
			_, _ = io.Copy(io.Discard, conn)
			cancel()
		}()
		err = stream(p, ctx, r, reply)
	} else {
		var result any
		if result, err = p.answer(r); err == nil {
			err = reply(result)
		}
	}
	if err != nil {
		_ = write(remote.Reply{Error: err.Error()})
	}
}
