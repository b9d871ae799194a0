package midi

import (
	"cmp"
	"math/bits"
	"slices"
	"time"
)

const (
	defaultBeat = 500 * time.Millisecond // 120 beats a minute

	// Times stop here, far past any recording, so that they cannot overflow.
	endOfTime = 365 * 24 * time.Hour
)

// song gathers the tracks of a file and turns their ticks into time.
type song struct {
	wanted func(Kind) bool
	count  int     // of events
	events []Timed // nil while only counting; At is in ticks until timed is called
	tempos []tempo // from every track
	ticks  uint64  // in a beat
	smpte  bool    // the beat is a second of film, and tempo events mean nothing
}

type tempo struct {
	from int64 // tick
	beat time.Duration
}

// newSong takes the division field of the file's header.
func newSong(division uint16) (*song, error) {
	s := &song{ticks: uint64(division), tempos: []tempo{{0, defaultBeat}}}
	if s.smpte = division&0x8000 != 0; s.smpte {
		frames, second := -int(int8(division>>8)), time.Second
		switch frames {
		case 24, 25, 30:
		case 29: // stands for 29.97: 30 frames in 1.001 s
			frames, second = 30, 1001*time.Millisecond
		default:
			return nil, damaged("its SMPTE rate of %d frames a second is not 24, 25, 29.97 or 30", frames)
		}
		s.ticks, s.tempos[0].beat = uint64(frames)*uint64(division&0xFF), second
	}
	if s.ticks == 0 {
		return nil, damaged("its time division is 0")
	}
	return s, nil
}

func (s *song) add(tick int64, e Event) {
	if !s.wanted(e.Kind) {
		return
	}
	if s.count++; s.events != nil {
		s.events = append(s.events, Timed{time.Duration(tick), e})
	}
}

func (s *song) setTempo(tick int64, microsecondsPerBeat uint64) {
	if s.events != nil && !s.smpte {
		s.tempos = append(s.tempos, tempo{tick, time.Duration(microsecondsPerBeat) * time.Microsecond})
	}
}

// timed merges the tracks. Each time is counted from the last tempo change,
// so rounding does not add up from event to event.
func (s *song) timed() []Timed {
	slices.SortStableFunc(s.events, byTime)
	slices.SortStableFunc(s.tempos, func(a, b tempo) int { return cmp.Compare(a.from, b.from) })
	current, later := s.tempos[0], s.tempos[1:]
	var began time.Duration
	for i := range s.events {
		tick := int64(s.events[i].At)
		for len(later) > 0 && later[0].from <= tick {
			began = s.timeAt(later[0].from, current, began)
			current, later = later[0], later[1:]
		}
		s.events[i].At = s.timeAt(tick, current, began)
	}
	return s.events
}

func byTime(a, b Timed) int { return cmp.Compare(a.At, b.At) }

// timeAt is the time of a tick under a tempo that began at a known time.
func (s *song) timeAt(tick int64, t tempo, began time.Duration) time.Duration {
	high, low := bits.Mul64(uint64(tick-t.from), uint64(t.beat))
	if high >= s.ticks {
		return endOfTime
	}
	since, _ := bits.Div64(high, low, s.ticks)
	return began + time.Duration(min(since, uint64(endOfTime-began)))
}
