package midi

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"treadle/midi/internal/seq"
)

const (
	clientName = "Treadle"

	// Each try at a sequencer that is not there may make the kernel run modprobe.
	sequencerRetry = 5 * time.Second
)

// client is a seq.Client, or a test's stand-in.
type client interface {
	Addr() seq.Addr
	Ports() []seq.Port
	Join(from, to seq.Addr) error
	Joined(from, to seq.Addr) bool
	Part(from, to seq.Addr)
	Listen(seq.Listener)
	Send(message []byte) error
	Close() error
}

func systemClient(name string, role seq.Role) (client, error) { return seq.Open(name, role) }

// sequencer is the pedal's listening client. Hear and Changed are called by its
// reader, and the rest by the goroutine that looks for ports.
type sequencer struct {
	newClient func(name string, role seq.Role) (client, error)
	strangers *seat
	wake      func()

	client  client // nil while there is no sequencer
	retry   time.Time
	reading sync.WaitGroup
	known   []seq.Port
	stale   atomic.Bool // something was announced since known was listed

	mu    sync.Mutex
	seats map[seq.Addr]*seat
}

// ports lists the other clients' ports. It is empty without a sequencer.
func (s *sequencer) ports() []seq.Port {
	if s.client == nil && time.Now().After(s.retry) {
		s.retry = time.Now().Add(sequencerRetry)
		if client, err := s.newClient(clientName, seq.Sink); err == nil {
			s.client, s.seats = client, map[seq.Addr]*seat{}
			s.stale.Store(true)
			s.reading.Go(func() { client.Listen(s) })
		}
	}
	if s.stale.Swap(false) {
		s.known = slices.Clip(s.client.Ports())
	}
	return s.known
}

func (s *sequencer) Changed() {
	s.stale.Store(true)
	s.wake()
}

func (s *sequencer) Hear(from seq.Addr, message []byte) {
	s.mu.Lock()
	seat := cmp.Or(s.seats[from], s.strangers)
	s.mu.Unlock()
	seat.feel(message, time.Now())
	if e, ok := decode(message); ok {
		seat.hear(e)
	}
}

func (s *sequencer) assign(from seq.Addr, seat *seat) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.seats[from] = seat
}

func (s *sequencer) listenTo(from seq.Addr, seat *seat) (link, error) {
	s.assign(from, seat)
	if err := s.client.Join(from, s.client.Addr()); err != nil {
		s.assign(from, nil)
		return nil, err
	}
	return subscription{s, from}, nil
}

func (s *sequencer) close() {
	if s.client != nil {
		s.client.Close()
		s.reading.Wait()
	}
}

// subscription is the link to a sequencer port that is heard.
type subscription struct {
	to   *sequencer
	from seq.Addr
}

func (s subscription) gone() bool { return !s.to.client.Joined(s.from, s.to.client.Addr()) }

func (s subscription) close() {
	s.to.client.Part(s.from, s.to.client.Addr())
	s.to.assign(s.from, nil)
}

// sender is a client of its own for one output, which nobody else can listen to.
type sender struct {
	client
	to seq.Addr
}

func (s *sequencer) sendTo(to seq.Addr) (*sender, error) {
	client, err := s.newClient(clientName+" out", seq.Private)
	if err != nil {
		return nil, err
	}
	if err := client.Join(client.Addr(), to); err != nil {
		client.Close()
		return nil, err
	}
	return &sender{client, to}, nil
}

func (s *sender) Write(message []byte) (int, error) { return len(message), s.Send(message) }

func (s *sender) gone() bool { return !s.Joined(s.Addr(), s.to) }
