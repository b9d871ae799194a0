package web

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/coder/websocket"
)

const (
	mostPages = 16 // on each stream
	// backlog holds a burst of the monitor. A page further behind than this is dropped.
	backlog = 256
	// A page that takes this long over a message or a ping is dropped too.
	stalledAfter = 8 * time.Second
	pingEvery    = 2 * time.Second
)

// message is what a page is sent. It is encoded once, however many there are.
type message struct {
	data  []byte
	sound bool
	// A message with a topic stands until the next on that topic, and is sent to
	// pages that come later. One that resets ends all that stood before it.
	topic  string
	resets bool
}

// feed produces a stream until ctx ends. It may send from several goroutines.
type feed func(ctx context.Context, send func(message))

// relay runs one feed while any page wants it, and copies it to them all. Ten
// pages cost the pedal what one does, and none can hold up another.
type relay struct {
	feed feed

	mu       sync.Mutex
	pages    map[chan message]context.CancelFunc // each one's queue, and how to drop it
	standing []message
	stop     context.CancelFunc
}

func newRelay(f feed) *relay {
	return &relay{feed: f, pages: map[chan message]context.CancelFunc{}}
}

// join returns nil if there is no room.
func (r *relay) join(drop context.CancelFunc) chan message {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.pages) >= mostPages {
		return nil
	}
	if len(r.pages) == 0 {
		ctx, stop := context.WithCancel(context.Background())
		r.stop = stop
		go r.feed(ctx, func(m message) { r.send(ctx, m) })
	}
	queue := make(chan message, backlog)
	for _, m := range r.standing {
		queue <- m
	}
	r.pages[queue] = drop
	return queue
}

func (r *relay) leave(queue chan message) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if delete(r.pages, queue); len(r.pages) == 0 {
		r.stop()
		r.standing = nil
	}
}

func (r *relay) send(feeding context.Context, m message) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if feeding.Err() != nil {
		return // the last words of a feed that may have a successor by now
	}
	if m.resets {
		r.standing = nil
	}
	if i := slices.IndexFunc(r.standing, func(old message) bool { return old.topic == m.topic }); i >= 0 {
		r.standing[i] = m
	} else if m.topic != "" {
		r.standing = append(r.standing, m)
	}
	for queue, drop := range r.pages {
		select {
		case queue <- m:
		default:
			drop()
		}
	}
}

func (r *relay) ServeHTTP(w http.ResponseWriter, request *http.Request) {
	if request.Header.Get("Upgrade") == "" {
		refuse(w, request, http.StatusUpgradeRequired, "this stream is a WebSocket")
		return
	}
	conn, err := websocket.Accept(w, request, nil)
	if err != nil {
		return // Accept has said why
	}
	defer func() { _ = conn.CloseNow() }()
	// A page has nothing to say here, and is closed if it does.
	ctx, drop := context.WithCancel(conn.CloseRead(request.Context()))
	defer drop()
	queue := r.join(drop)
	if queue == nil {
		// A browser shows its script the reason for a close, but not for a refusal.
		_ = conn.Close(websocket.StatusTryAgainLater, fmt.Sprintf("%d pages are open already; close one", mostPages))
		return
	}
	defer r.leave(queue)

	go func() {
		defer drop()
		for pause(ctx, pingEvery) {
			if !promptly(ctx, conn.Ping) {
				return
			}
		}
	}()
	for {
		select {
		case <-ctx.Done():
			return
		case m := <-queue:
			kind := websocket.MessageText
			if m.sound {
				kind = websocket.MessageBinary
			}
			if !promptly(ctx, func(ctx context.Context) error { return conn.Write(ctx, kind, m.data) }) {
				return
			}
		}
	}
}

func promptly(ctx context.Context, do func(context.Context) error) bool {
	ctx, cancel := context.WithTimeout(ctx, stalledAfter)
	defer cancel()
	return do(ctx) == nil
}
