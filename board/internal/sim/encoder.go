package sim

import (
	"errors"
	"sync"
	"time"

	"periph.io/x/conn/v3/gpio"

	"treadle/board/internal/parts"
)

const (
	bounces      = 5 // edges for each one that a perfect contact would give
	clicksQueued = 96
)

// Encoder is a knob with two contacts to ground, both of which bounce.
type Encoder struct {
	quarters int // in a click
	edges    chan edge

	mu     sync.Mutex
	levels [2]gpio.Level // after the last edge in the queue
}

type edge struct {
	line int
	to   gpio.Level
}

// Encoder wires a knob, at rest with both contacts open.
func (h *Header) Encoder(halfStep bool) *Encoder {
	h.encoder = &Encoder{quarters: 4, edges: make(chan edge, clicksQueued*4*bounces), levels: [2]gpio.Level{gpio.High, gpio.High}}
	if halfStep {
		h.encoder.quarters = 2
	}
	return h.encoder
}

// Turn moves it by some clicks, clockwise if positive, and returns before the edges are read.
func (e *Encoder) Turn(clicks int) error {
	e.mu.Lock()
	defer e.mu.Unlock()
	leader := 0
	if clicks < 0 {
		leader, clicks = 1, -clicks
	}
	if clicks > (cap(e.edges)-len(e.edges))/(e.quarters*bounces) {
		return errors.New("the encoder is being turned faster than a hand could; wait a moment")
	}
	for quarter := range clicks * e.quarters {
		line := (leader + quarter) % 2
		for range bounces {
			e.levels[line] = !e.levels[line]
			e.edges <- edge{line, e.levels[line]}
		}
	}
	return nil
}

// Pair returns the encoder's contacts, whichever pins are asked for.
func (h *Header) Pair(_, _ int) (parts.Pair, error) {
	if h.encoder == nil {
		return nil, errors.New("no simulated encoder is wired")
	}
	return contacts{h.encoder.edges}, nil
}

type contacts struct{ edges <-chan edge }

// Levels is where the knob began: every edge since is still in the queue.
func (contacts) Levels() ([2]gpio.Level, error) { return [2]gpio.Level{gpio.High, gpio.High}, nil }
func (contacts) Close() error                   { return nil }

func (c contacts) Edge(timeout time.Duration) (int, gpio.Level, error) {
	select {
	case e := <-c.edges:
		return e.line, e.to, nil
	case <-time.After(timeout):
		return parts.NoEdge, false, nil
	}
}
