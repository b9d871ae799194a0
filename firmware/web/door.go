package web

import (
	"context"
	"net"
	"slices"
	"sync"
)

const (
	// Connections that have and have not passed the gate are counted apart, so
	// that an audience cannot take the player's place.
	mostTrusted   = 160
	mostStrangers = 64
	// sendBuffer is about a second of a stream. The system's own would let a slow
	// phone fall minutes behind unnoticed.
	sendBuffer = 64 << 10
)

// door is a listener that limits its connections. It never refuses a newcomer,
// who may be the player: it makes room by closing a stranger's instead.
type door struct {
	net.Listener

	mu        sync.Mutex
	strangers []*visitor // oldest first
	trusted   int
}

// visitor is one connection.
type visitor struct {
	net.Conn
	door    *door
	host    string
	trusted bool // under door.mu
}

func (d *door) Accept() (net.Conn, error) {
	conn, err := d.Listener.Accept()
	if err != nil {
		return nil, err
	}
	if tcp, ok := conn.(*net.TCPConn); ok {
		_ = tcp.SetWriteBuffer(sendBuffer)
	}
	v := &visitor{Conn: conn, door: d}
	v.host, _, _ = net.SplitHostPort(conn.RemoteAddr().String())
	if crowding := d.enter(v); crowding != nil {
		crowding.Close()
	}
	return v, nil
}

// enter returns the stranger who must leave, if any: the oldest connection of
// the host that has the most.
func (d *door) enter(v *visitor) *visitor {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.strangers = append(d.strangers, v); len(d.strangers) <= mostStrangers {
		return nil
	}
	held := map[string]int{}
	for _, s := range d.strangers {
		held[s.host]++
	}
	return slices.MaxFunc(d.strangers, func(a, b *visitor) int { return held[a.host] - held[b.host] })
}

// unlist takes v off the list of strangers, and reports whether it was there. mu is held.
func (d *door) unlist(v *visitor) bool {
	i := slices.Index(d.strangers, v)
	if i >= 0 {
		d.strangers = slices.Delete(d.strangers, i, i+1)
	}
	return i >= 0
}

func (v *visitor) Close() error {
	d := v.door
	d.mu.Lock()
	if d.unlist(v); v.trusted {
		v.trusted = false
		d.trusted--
	}
	d.mu.Unlock()
	return v.Conn.Close()
}

// CloseWrite lets net/http deliver a refusal to a client that is still sending.
func (v *visitor) CloseWrite() error {
	if tcp, ok := v.Conn.(*net.TCPConn); ok {
		return tcp.CloseWrite()
	}
	return nil
}

type visitorKey struct{}

func withVisitor(ctx context.Context, conn net.Conn) context.Context {
	return context.WithValue(ctx, visitorKey{}, conn)
}

// trust moves a request's connection out of the strangers' reach, if there is room.
func trust(ctx context.Context) bool {
	v := ctx.Value(visitorKey{}).(*visitor)
	d := v.door
	d.mu.Lock()
	defer d.mu.Unlock()
	if !v.trusted && d.trusted < mostTrusted && d.unlist(v) {
		v.trusted = true
		d.trusted++
	}
	return v.trusted
}
