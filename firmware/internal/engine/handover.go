package engine

import "sync/atomic"

// mailbox hands the newest value from one thread to another, and neither ever
// waits. Of its three slots the writer owns one, the reader owns one, and they
// swap theirs with the third.
type mailbox[T any] struct {
	slots   [3]T
	between atomic.Uint32 // the third slot's index, with unread set by the writer
	writing uint32
	reading uint32
}

const unread = 4

func (m *mailbox[T]) init() { m.writing, m.reading = 1, 2 }

// draft is the writer's slot. It holds an older value.
func (m *mailbox[T]) draft() *T { return &m.slots[m.writing] }

func (m *mailbox[T]) post() { m.writing = m.between.Swap(m.writing|unread) &^ unread }

// take returns the newest value, or nil if there is nothing new. The value stays
// as it is until take next returns one.
func (m *mailbox[T]) take() *T {
	if m.between.Load()&unread == 0 {
		return nil
	}
	m.reading = m.between.Swap(m.reading) &^ unread
	return &m.slots[m.reading]
}

// ring is a queue from one thread to another, and neither ever waits.
type ring[T any] struct {
	items      []T // a power of two long
	head, tail atomic.Uint32
}

func (r *ring[T]) slot(n uint32) *T { return &r.items[n&uint32(len(r.items)-1)] }

// reserve returns where the writer may put n items, before it stores tail.
func (r *ring[T]) reserve(n int) (tail uint32, fits bool) {
	tail = r.tail.Load()
	return tail, int(tail-r.head.Load())+n <= len(r.items)
}

// drain appends what is waiting to into, as far as its capacity allows.
func (r *ring[T]) drain(into []T) []T {
	head, tail := r.head.Load(), r.tail.Load()
	for ; head != tail && len(into) < cap(into); head++ {
		into = append(into, *r.slot(head))
	}
	r.head.Store(head)
	return into
}
