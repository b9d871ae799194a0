package midi

import (
	"fmt"
	"os"
	"slices"
	"sync"
	"syscall"

	"treadle/midi/internal/seq"
)

// patchbay stands in for the kernel's sequencer. kernel_linux_test.go has the real one.
type patchbay struct {
	mu      sync.Mutex
	ports   []seq.Port
	joined  map[[2]seq.Addr]bool
	busy    seq.Addr
	clients uint8
	news    chan func(seq.Listener)
	sent    chan string // "address: bytes"
}

func newPatchbay() *patchbay {
	return &patchbay{joined: map[[2]seq.Addr]bool{}, news: make(chan func(seq.Listener), 64), sent: make(chan string, 64)}
}

func (b *patchbay) add(client, port uint8, card int, name string) seq.Addr {
	b.mu.Lock()
	defer b.mu.Unlock()
	addr := seq.Addr{Client: client, Port: port}
	b.ports = append(b.ports, seq.Port{Addr: addr, Name: name, Card: card, Role: seq.Source | seq.Sink})
	b.news <- seq.Listener.Changed
	return addr
}

func (b *patchbay) remove(addr seq.Addr) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.ports = slices.DeleteFunc(b.ports, func(p seq.Port) bool { return p.Addr == addr })
	for ends := range b.joined {
		if slices.Contains(ends[:], addr) {
			delete(b.joined, ends)
		}
	}
	b.news <- seq.Listener.Changed
}

func (b *patchbay) play(from seq.Addr, message string) {
	b.news <- func(l seq.Listener) { l.Hear(from, unhex(message)) }
}

func (b *patchbay) newClient(string, seq.Role) (client, error) {
	if b == nil {
		return nil, os.ErrNotExist
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.clients++
	return &patchbayClient{b, seq.Addr{Client: 200 + b.clients}, make(chan struct{})}, nil
}

type patchbayClient struct {
	*patchbay
	addr   seq.Addr
	closed chan struct{}
}

func (c *patchbayClient) Addr() seq.Addr { return c.addr }

func (c *patchbayClient) Ports() []seq.Port {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Clone(c.ports)
}

func (c *patchbayClient) Join(from, to seq.Addr) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if from == c.busy {
		return syscall.EBUSY
	}
	if !slices.ContainsFunc(c.ports, func(p seq.Port) bool { return p.Addr == from || p.Addr == to }) {
		return syscall.EINVAL
	}
	c.joined[[2]seq.Addr{from, to}] = true
	return nil
}

func (c *patchbayClient) Joined(from, to seq.Addr) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.joined[[2]seq.Addr{from, to}]
}

func (c *patchbayClient) Part(from, to seq.Addr) {
	c.mu.Lock()
	defer c.mu.Unlock()
	delete(c.joined, [2]seq.Addr{from, to})
}

func (c *patchbayClient) Listen(l seq.Listener) {
	for {
		select {
		case tell := <-c.news:
			tell(l)
		case <-c.closed:
			return
		}
	}
}

func (c *patchbayClient) Send(message []byte) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	for ends := range c.joined {
		if ends[0] == c.addr {
			c.sent <- fmt.Sprintf("%v: % X", ends[1], message)
		}
	}
	return nil
}

func (c *patchbayClient) Close() error {
	close(c.closed)
	return nil
}
