package seq

import (
	"errors"
	"os"
	"syscall"
	"unsafe"
)

const (
	device = "/dev/snd/seq"

	// The kernel throws away all that is waiting when one more arrives, and its own limit is 200.
	waitingEvents = 2000
)

// Client is a client with one port. Its methods are safe from any goroutine.
type Client struct {
	file *os.File
	raw  syscall.RawConn
	addr Addr
}

// Open makes a client, and a port of the same name. A Sink hears the announcements.
func Open(name string, role Role) (*Client, error) {
	file, err := os.OpenFile(device, os.O_RDWR|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, err
	}
	c := &Client{file: file}
	if c.raw, err = file.SyscallConn(); err == nil {
		err = c.introduce(name, role)
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	return c, nil
}

func (c *Client) introduce(name string, role Role) error {
	var info clientInfo
	if err := errors.Join(ask(c, getClientID, &info.client), ask(c, getClientInfo, &info)); err != nil {
		return err
	}
	port := portInfo{addr: Addr{Client: uint8(info.client)}, capability: role, kind: typeGeneric | typeApplication}
	copy(port.name[:len(port.name)-1], name)
	info.name = port.name
	// A SysEx longer than the read buffer would stay at the head of the queue for good.
	// Every other type is let in, because MIDI 2.0 is filtered before it has its type.
	info.filter = filterByEvent
	for kind := range 256 {
		if kind < evSysEx || kind > evLastVariable {
			info.eventFilter[kind/8] |= 1 << (kind % 8)
		}
	}
	if err := errors.Join(ask(c, setClientInfo, &info), ask(c, createPort, &port)); err != nil {
		return err
	}
	c.addr = port.addr
	if role&Sink != Sink {
		return nil
	}
	return errors.Join(
		ask(c, setClientPool, &clientPool{client: info.client, input: waitingEvents}),
		c.Join(Addr{systemClient, announcePort}, c.addr))
}

func ask[T any](c *Client, request uintptr, argument *T) (err error) {
	if closed := c.raw.Control(func(fd uintptr) { err = ioctl(fd, request, unsafe.Pointer(argument)) }); closed != nil {
		return closed
	}
	return err
}

// Addr is the client's own port.
func (c *Client) Addr() Addr { return c.addr }

// Ports lists the ports of every client but this one and the system.
func (c *Client) Ports() (ports []Port) {
	for client := (clientInfo{client: systemClient}); ask(c, nextClient, &client) == nil; {
		if uint8(client.client) == c.addr.Client {
			continue
		}
		var infos []portInfo
		// The search starts one past the port given, which wraps round to 0.
		for port := (portInfo{addr: Addr{uint8(client.client), 255}}); ask(c, nextPort, &port) == nil; {
			infos = append(infos, port)
		}
		ports = append(ports, portsOf(&client, infos)...)
	}
	return ports
}

// Join makes one port's messages go to another, unless they do already.
func (c *Client) Join(from, to Addr) error {
	if c.Joined(from, to) {
		return nil
	}
	return ask(c, subscribe, &subscription{sender: from, dest: to})
}

// Joined is false once either port has gone, even if another now has its address.
func (c *Client) Joined(from, to Addr) bool {
	return ask(c, getSubscription, &subscription{sender: from, dest: to}) == nil
}

// Part undoes Join.
func (c *Client) Part(from, to Addr) {
	_ = ask(c, unsubscribe, &subscription{sender: from, dest: to}) // a port that has gone is parted already
}

// Listen reads until the client is closed.
func (c *Client) Listen(l Listener) {
	r, buffer := reader{Listener: l}, make([]byte, 64*eventSize)
	for {
		n, err := c.file.Read(buffer)
		r.take(buffer[:n])
		if errors.Is(err, syscall.ENOSPC) { // the queue overflowed and was emptied
			l.Changed()
		} else if err != nil {
			return
		}
	}
}

// Send gives one whole message to the ports that this one is joined to. It does
// not wait for a receiver that is full: the kernel never says when it has room.
func (c *Client) Send(message []byte) (err error) {
	e, ok := eventOf(message)
	if !ok {
		return errors.ErrUnsupported
	}
	e.source = c.addr
	if closed := c.raw.Control(func(fd uintptr) { err = write(fd, e.bytes()) }); closed != nil {
		return closed
	}
	return err
}

// Close removes the port and ends Listen.
func (c *Client) Close() error { return c.file.Close() }
