package notices

import (
	"fmt"
	"io"
	"log"
	"slices"
	"time"

	"golang.org/x/time/rate"

	"treadle/firmware/remote"
)

// Log writes a line when the state changes or a warning appears. One goroutine may use it.
type Log struct {
	log     *log.Logger
	limit   *rate.Limiter
	logged  []string
	reason  string
	dropped int
}

// NewLog makes a log that takes a burst of lines, and then few.
func NewLog(to io.Writer) *Log {
	// A loose cable must not wear out the SD card.
	return &Log{log: log.New(to, "", 0), limit: rate.NewLimiter(rate.Every(6*time.Second), 20)}
}

// Record logs what is new in a status.
func (l *Log) Record(s *remote.Status) {
	var lines []string
	if s.State == "playing" {
		lines = append(lines, fmt.Sprintf("playing on %s at %d Hz, %d frames", s.Audio.Device, s.Audio.Rate, s.Audio.Buffer))
	} else if s.Reason != "" && s.Reason == l.reason {
		// A wait that is over by the next look, as at every start, is not news.
		lines = append(lines, "waiting: "+s.Reason)
	}
	l.reason = s.Reason
	for _, port := range s.MIDI {
		lines = append(lines, "listening to MIDI on "+port)
	}
	for _, warning := range s.Warnings {
		lines = append(lines, "warning: "+warning)
	}
	for _, line := range lines {
		if slices.Contains(l.logged, line) {
			continue
		}
		if !l.limit.Allow() {
			l.dropped++
			continue
		}
		if l.dropped > 0 {
			line += fmt.Sprintf(" (%d earlier lines were left out)", l.dropped)
			l.dropped = 0
		}
		l.log.Print(line)
	}
	l.logged = lines
}
