package live

import (
	"context"
	"fmt"
	"sync"
	"time"

	"treadle/firmware/remote"
)

// screenDesk tells 'treadle screen' how it is wired, and keeps what that says is wrong.
type screenDesk struct {
	settings *desk

	mu       sync.Mutex
	troubles []string
	told     time.Time
}

const (
	// troublesLast outlasts the second after which a screen repeats them.
	troublesLast = 3 * time.Second
	mostTroubles = 4
)

func (s *screenDesk) answer(_ context.Context, r remote.Request, reply func(any) error) error {
	if len(r.Set) > 0 {
		s.mu.Lock()
		s.troubles, s.told = nil, time.Now()
		for _, trouble := range r.Set[:min(len(r.Set), mostTroubles)] {
			s.troubles = append(s.troubles, fmt.Sprintf("%.400s", trouble))
		}
		s.mu.Unlock()
	}
	return reply(s.settings.screen.Load())
}

func (s *screenDesk) warnings() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	if time.Since(s.told) > troublesLast {
		return nil
	}
	return s.troubles
}
