package audio

import (
	"fmt"
	"math"
	"slices"
	"time"
)

// Status is the card's state, for people.
type Status struct {
	Playing bool
	// Reason says why it is not playing, and the mend.
	Reason, Device string
	Rate, Buffer   int
	// LatencyMS is input plus output as the driver reports them. The converters add more.
	LatencyMS float64
	// Xruns counts the buffers that were late or lost since Open.
	Xruns uint64
	// Realtime and Locked are as the kernel confirmed them.
	Realtime, Locked bool
	// Median, P999 and Worst are of the callback's time since Open.
	Median, P999, Worst time.Duration
	Warnings            []string
}

// Status costs a few microseconds and never holds up the sound.
func (c *Card) Status() Status {
	c.mu.Lock()
	defer c.mu.Unlock()
	s := c.status
	s.Warnings = slices.Concat(s.Warnings, c.notes, c.levels)
	if p := c.patch; p != nil {
		s.Buffer = int(p.frames.Load())
		if p.meter != nil {
			s.Warnings = append(s.Warnings, p.meter.hint())
		}
	}
	if c.guitar != nil {
		s.Warnings = append(s.Warnings, c.guitar.Warning())
	}
	s.Warnings = slices.DeleteFunc(s.Warnings, func(w string) bool { return w == "" })
	s.Xruns = c.tally.xruns.Load()
	s.Median, s.P999 = c.tally.times.quantile(0.5), c.tally.times.quantile(0.999)
	s.Worst = time.Duration(c.tally.times.worst.Load())
	return s
}

// wait records that there is no sound, and why.
func (c *Card) wait(reason error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.playing.Store(false)
	c.status, c.patch, c.levels = Status{Reason: reason.Error()}, nil, nil
}

// report records that sound is flowing, and where it falls short of the settings.
func (c *Card) report(s Status, l link, p *patch) {
	warn := func(when bool, format string, args ...any) {
		if when && !c.clocked() {
			s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
		}
	}
	warn(!s.Realtime, "audio has no real-time priority and may drop out; 'treadle doctor' shows how to allow it")
	warn(!s.Locked, "memory is not locked and audio may drop out; 'treadle doctor' shows how to allow it")
	warn(c.Rate != 0 && l.rate != c.Rate, "%s cannot run at %d Hz and plays at %d; set --rate %[3]d", s.Device, c.Rate, l.rate)
	warn(l.exact && l.buffer != c.buffer(), "%s cannot use %d-frame buffers and plays with %d; set --buffer %[3]d", s.Device, c.buffer(), l.buffer)
	_, latency := l.timing()
	latency = max(latency, span(int(p.frames.Load()), s.Rate)) // whatever a driver says, it is a buffer
	s.Playing, s.LatencyMS = true, math.Round(latency.Seconds()*1e5)/100

	c.mu.Lock()
	defer c.mu.Unlock()
	c.status, c.patch = s, p
	c.playing.Store(true)
}
