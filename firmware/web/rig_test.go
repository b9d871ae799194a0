package web

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/coder/websocket"

	"treadle/firmware/remote"
)

const deadline = 45 * time.Second

func eventually(t *testing.T, what string, done func() bool) {
	t.Helper()
	for end := time.Now().Add(deadline); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(end) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// standIn speaks the control socket's protocol and counts what it is asked.
type standIn struct {
	listener net.Listener

	mu       sync.Mutex
	asked    []remote.Request
	open     map[string]int // connections, by operation
	revision int
	frozen   bool // it accepts, but sends no frames
}

func (s *standIn) serve(listener net.Listener) {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	for {
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		go s.converse(ctx, conn)
	}
}

func (s *standIn) converse(ctx context.Context, conn net.Conn) {
	defer conn.Close()
	var r remote.Request
	if json.NewDecoder(conn).Decode(&r) != nil {
		return
	}
	s.locked(func() { s.asked = append(s.asked, r); s.open[r.Op]++ })
	defer s.locked(func() { s.open[r.Op]-- })
	reply := func(result any) bool { return json.NewEncoder(conn).Encode(map[string]any{"result": result}) == nil }
	for {
		var revision int
		var frozen bool
		s.locked(func() { revision, frozen = s.revision, s.frozen })
		switch {
		case r.Op == "watch" && frozen:
		case r.Op == "watch" && !reply(remote.Frame{Revision: revision}):
			return
		case r.Op == "listen" && !reply(remote.Sound{Rate: 44100, PCM: []byte{1, 2, 3, 4}}):
			return
		case r.Op == "watch", r.Op == "listen":
		case r.Op == "learn":
			_, _ = io.Copy(io.Discard, conn)
			return
		case r.Op == "hotspot.code":
			reply(map[string]string{"address": "10.42.0.1"})
			return
		case r.Name == "nonsense":
			_ = json.NewEncoder(conn).Encode(remote.Reply{Error: "there is no such thing"})
			return
		default:
			reply(fmt.Sprint(r.Op, " ", revision))
			return
		}
		if !pause(ctx, 40*time.Millisecond) {
			return
		}
	}
}

func (s *standIn) locked(do func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	do()
}

func (s *standIn) requests(op string) (matching []remote.Request) {
	s.locked(func() {
		for _, r := range s.asked {
			if r.Op == op {
				matching = append(matching, r)
			}
		}
	})
	return matching
}

func (s *standIn) connections(op string) (n int) {
	s.locked(func() { n = s.open[op] })
	return n
}

// rig is an editor in front of a stand-in. It is always reached on 127.0.0.1.
type rig struct {
	t             *testing.T
	pedal         standIn
	state, socket string
	host          string
	secret        string
	client        http.Client
}

const onStage, atHome = "0.0.0.0:0", "127.0.0.1:0"

func newRig(t *testing.T, listen string) *rig {
	t.Parallel()
	// A socket's path is limited to about 100 bytes, which t.TempDir can exceed.
	state, err := os.MkdirTemp("", "treadle")
	must(t, err)
	t.Cleanup(func() { os.RemoveAll(state) })
	r := &rig{t: t, state: state, socket: filepath.Join(state, "socket"), pedal: standIn{open: map[string]int{}}}
	r.client.Transport = new(http.Transport)
	r.client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	r.startPedal()

	address, err := ParseAddress(listen)
	must(t, err)
	editor, err := Open(address, remote.Client(r.socket), state, io.Discard)
	must(t, err)
	r.host = fmt.Sprint("127.0.0.1:", editor.Address().Port)
	r.secret, _ = readSecret(state)
	ended := make(chan error)
	go func() { ended <- editor.Serve(t.Context()) }()
	t.Cleanup(func() {
		r.pedal.listener.Close()
		must(t, <-ended)
	})
	return r
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (r *rig) startPedal() {
	listener, err := net.Listen("unix", r.socket)
	must(r.t, err)
	r.pedal.listener = listener
	go r.pedal.serve(listener)
}

func (r *rig) request(ctx context.Context, method, path, body string, headers ...string) *http.Request {
	request, err := http.NewRequestWithContext(ctx, method, "http://"+r.host+path, strings.NewReader(body))
	must(r.t, err)
	for _, header := range headers {
		if name, value, _ := strings.Cut(header, ": "); name == "Host" {
			request.Host = value
		} else {
			request.Header.Set(name, value)
		}
	}
	return request
}

// ask takes headers as "Name: value".
func (r *rig) ask(method, path, body string, headers ...string) (*http.Response, string) {
	r.t.Helper()
	response, err := r.client.Do(r.request(r.t.Context(), method, path, body, headers...))
	must(r.t, err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	must(r.t, err)
	return response, string(text)
}

func (r *rig) bearer() string { return "Authorization: Bearer " + r.secret }

func (r *rig) subscribe(stream string) *websocket.Conn {
	r.t.Helper()
	conn, _, err := websocket.Dial(r.t.Context(), "ws://"+r.host+"/api/"+stream, &websocket.DialOptions{
		HTTPClient: &r.client, HTTPHeader: http.Header{"Authorization": {"Bearer " + r.secret}},
	})
	must(r.t, err)
	r.t.Cleanup(func() { _ = conn.CloseNow() })
	return conn
}

// readUntil returns nil once each text has been in a message, or else why the stream ended.
func (r *rig) readUntil(conn *websocket.Conn, texts ...string) error {
	ctx, cancel := context.WithTimeout(r.t.Context(), deadline)
	defer cancel()
	for seen := ""; len(texts) > 0; {
		_, data, err := conn.Read(ctx)
		if ctx.Err() != nil {
			r.t.Fatalf("gave up waiting for %q", texts)
		}
		if err != nil {
			return err
		}
		for seen += string(data); len(texts) > 0 && strings.Contains(seen, texts[0]); {
			texts = texts[1:]
		}
	}
	return nil
}
