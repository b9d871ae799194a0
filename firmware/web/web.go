// Package web is the editor: one embedded page and an HTTP API in front of a
// pedal's control socket. It runs in a process of its own, so that neither its
// garbage nor its faults reach the sound.
package web

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"strconv"
	"sync"
	"time"

	"treadle/firmware/remote"
)

const (
	mostHeader  = 16 << 10
	headersIn   = 5 * time.Second
	requestIn   = 15 * time.Second
	idleFor     = time.Minute
	shutdownFor = 2 * time.Second
	// answerIn outlasts the slowest operation, which is learn waiting a minute for a control.
	answerIn = 90 * time.Second
)

// Editor is a server that has its address and, if it needs one, its secret.
type Editor struct {
	// Screen, if set before Serve, is the virtual board's.
	Screen Screen

	listener net.Listener
	secret   *secret // nil on loopback
	pedal    remote.Client
	log      *log.Logger
}

// ParseAddress reads HOST:PORT, :PORT for every network, or a bare port for loopback.
func ParseAddress(text string) (*net.TCPAddr, error) {
	address := text
	if _, err := strconv.Atoi(text); err == nil {
		address = "127.0.0.1:" + text
	}
	_, port, err := net.SplitHostPort(address)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	if err != nil {
		return nil, fmt.Errorf("%q is not an address and port; use 127.0.0.1:8080 for this machine alone, or :8080 for phones too", text)
	}
	return net.ResolveTCPAddr("tcp", address)
}

// Open starts to listen. On any address but loopback it needs the secret in the
// state folder, and makes one if there is none. The secret never reaches logTo.
func Open(address *net.TCPAddr, pedal remote.Client, state string, logTo io.Writer) (*Editor, error) {
	e := &Editor{pedal: pedal, log: log.New(logTo, "treadle: ", 0)}
	if !address.IP.IsLoopback() {
		text, err := ensureSecret(state)
		if err != nil {
			return nil, err
		}
		e.secret = newSecret(state, text)
	}
	listener, err := net.ListenTCP("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("cannot listen on %s: %w; name another address with --listen", address, rootCause(err))
	}
	e.listener = listener
	return e, nil
}

// Address is where the editor listens, with the port that was chosen for port 0.
func (e *Editor) Address() *net.TCPAddr { return e.listener.Addr().(*net.TCPAddr) }

// Serve answers until ctx ends. The pedal may come and go meanwhile.
func (e *Editor) Serve(ctx context.Context) error {
	var running sync.WaitGroup
	defer running.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	server := &http.Server{
		Handler:     gate{e.secret, e.routes()},
		BaseContext: func(net.Listener) context.Context { return ctx },
		ConnContext: withVisitor,
		// A stranger must not be able to fill the journal.
		ErrorLog:          log.New(io.Discard, "", 0),
		MaxHeaderBytes:    mostHeader,
		ReadHeaderTimeout: headersIn,
		ReadTimeout:       requestIn,
		WriteTimeout:      answerIn,
		IdleTimeout:       idleFor,

		DisableGeneralOptionsHandler: true,
	}
	if e.secret != nil {
		running.Go(func() { e.secret.follow(ctx, e.log) })
	}
	running.Go(func() {
		<-ctx.Done()
		grace, cancel := context.WithTimeout(context.Background(), shutdownFor)
		defer cancel()
		_ = server.Shutdown(grace)
		server.Close()
	})
	if err := server.Serve(&door{Listener: e.listener}); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func (e *Editor) routes() http.Handler {
	feeds := newFeeds(e.pedal)
	mux := http.NewServeMux()
	mux.HandleFunc("/", servePage)
	calls := newAPI(e.pedal, feeds.restock)
	mux.Handle("/api/", calls)
	for op, most := range uploads {
		mux.Handle("/api/"+op, calls.upload(op, most))
	}
	mux.Handle("/api/backup", calls.download(writes, sendBackup))
	mux.Handle("/api/looper.save", calls.download(reads, sendLoop))
	mux.Handle("/api/hotspot.link", calls.hotspotLink(e.Address()))
	if e.Screen != nil {
		mux.Handle("/api/screen", servePicture(e.Screen))
		mux.Handle("/api/screen.work", calls.workScreen(e.Screen))
	}
	mux.Handle("/api/watch", newRelay(feeds.watch))
	mux.Handle("/api/monitor", newRelay(feeds.monitor))
	mux.Handle("/api/listen", newRelay(feeds.listen))
	return mux
}

// rootCause drops what a system error repeats of its path or address.
func rootCause(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}

// pause is false if ctx ends first.
func pause(ctx context.Context, length time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(length):
		return true
	}
}
