package live

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"treadle/board/audio"
)

// sound keeps one card running, and replaces it when the settings change.
type sound struct {
	current atomic.Pointer[audio.Card]
	config  audio.Config // the current card's; it belongs to run
	swaps   chan swap
	ended   chan struct{}
}

type swap struct {
	to   audio.Config
	done chan error
}

var errStopping = errors.New("the pedal is stopping")

func openSound(c audio.Config, start func(audio.Stream) audio.Callback) (*sound, error) {
	card, err := audio.Open(c, start)
	s := &sound{config: c, swaps: make(chan swap), ended: make(chan struct{})}
	s.current.Store(card)
	return s, err
}

func (s *sound) card() *audio.Card { return s.current.Load() }

// run is Card.Run, for one card after another.
func (s *sound) run(ctx context.Context) error {
	defer close(s.ended)
	for {
		playing, stop := context.WithCancel(ctx)
		asked := make(chan *swap, 1)
		go func() {
			defer stop()
			select {
			case next := <-s.swaps:
				asked <- &next
			case <-playing.Done():
				asked <- nil
			}
		}()
		err := s.card().Run(playing)
		stop()
		next := <-asked
		if err != nil || next == nil || ctx.Err() != nil {
			return err
		}
		card, refused := s.card().With(next.to)
		if refused == nil {
			s.config = next.to
		} else if card, err = s.card().With(s.config); err != nil {
			return err
		}
		s.current.Store(card)
		next.done <- refused
	}
}

// try returns once the card plays with other settings, or with the reason why
// it does not. Either way they stay in force.
func (s *sound) try(ctx context.Context, c audio.Config) error {
	next := swap{c, make(chan error, 1)}
	for swaps := s.swaps; ; swaps = nil {
		select {
		case swaps <- next:
		case <-s.ended:
			return errStopping
		case err := <-next.done:
			if err != nil {
				return err
			}
			return s.await(ctx)
		}
	}
}

// await returns what keeps the current card from playing as it was asked to.
func (s *sound) await(ctx context.Context) error { return s.card().Await(ctx) }

// about describes the stream as the card granted it.
func (s *sound) about() string {
	status := s.card().Status()
	room := fmt.Sprintf("%d frames", status.Buffer)
	if status.Periods > 0 {
		room += fmt.Sprintf(" x %d periods", status.Periods)
	}
	return fmt.Sprintf("playing on %s at %d Hz, %s, %.1f ms", status.Device, status.Rate, room, status.LatencyMS)
}
