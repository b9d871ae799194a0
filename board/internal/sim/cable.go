package sim

import "sync"

// Cable joins a screen to its bus, and can be pulled or shorted. It guards the chip's state.
type Cable struct {
	powerOn func()

	mu        sync.Mutex
	pulled    bool
	jam       chan struct{}
	transfers Traffic
}

// Traffic is what has crossed a bus.
type Traffic struct{ Bytes, Longest int }

// Plug puts the screen on its bus or takes it off. It comes back as it was at power-on.
func (c *Cable) Plug(in bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.pulled = !in
	c.powerOn()
}

// Jam makes every transfer hang until free is called.
func (c *Cable) Jam() (free func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	jam := make(chan struct{})
	c.jam = jam
	return sync.OnceFunc(func() { close(jam) })
}

// Traffic returns what has been sent since the last call.
func (c *Cable) Traffic() Traffic {
	c.mu.Lock()
	defer c.mu.Unlock()
	sent := c.transfers
	c.transfers = Traffic{}
	return sent
}

// carry has the chip hear a transfer, and reports whether it was there to.
func (c *Cable) carry(bytes int, hear func()) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if jam := c.jam; jam != nil {
		c.mu.Unlock()
		<-jam
		c.mu.Lock()
	}
	c.transfers = Traffic{c.transfers.Bytes + bytes, max(c.transfers.Longest, bytes)}
	if !c.pulled {
		hear()
	}
	return !c.pulled
}
