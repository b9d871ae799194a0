package audio

import (
	"errors"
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
	// Periods is how many buffers the card holds, as the kernel granted them. It is 0
	// on JACK, whose server does not say.
	Periods int
	// Inputs is what the pedal takes of the guitar, and Channels what it puts out: 1, or 2 for stereo.
	Inputs, Channels int
	// Load is the share of the last second that the callback took, where 1 is all of it.
	// LoadPeak is the 99th percentile of one callback's share of its buffer, in that second.
	Load, LoadPeak float64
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
		s.Buffer, s.Load = int(p.flow.longest.Load()), p.flow.share()
		s.LoadPeak = max(s.Load, float64(p.flow.peak.Load())/100)
		s.Warnings = append(s.Warnings, dropoutWarning(c.link, &p.flow))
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

// dropoutWarning is for a stream that more room cannot help. An overworked
// callback is not the card's fault, and shows in Load.
func dropoutWarning(l link, f *flow) string {
	switch {
	case !f.dropping.Load() || f.overworked():
		return ""
	case l.served():
		return "JACK keeps dropping out; give its server a longer period, as with: jack_bufsize 256"
	case l.roomy():
		return fmt.Sprintf("%s keeps dropping out even with %v; 'treadle doctor' looks for the cause", l.out.name, l.granted)
	}
	return ""
}

// wait records that there is no sound, and why.
func (c *Card) wait(reason error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.playing.Store(false)
	c.status, c.patch, c.levels = Status{Reason: reason.Error()}, nil, nil
	if c.fault = reason; errors.As(reason, new(reopening)) {
		c.fault = nil
	}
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
	warn(c.Rate != 0 && l.rate != c.Rate, "%s cannot run at %d Hz and plays at %d; use: treadle config set audio.rate=%[3]d", s.Device, c.Rate, l.rate)
	climbed := c.ladder.warning(l.granted)
	warn(climbed != "", "%s", climbed)
	warn(climbed == "" && l.buffer != c.buffer(), "%s cannot use %d-frame buffers and plays with %d; use: treadle config set audio.buffer=%[3]d",
		s.Device, c.buffer(), l.buffer)
	warn(climbed == "" && c.Periods != 0 && l.granted.periods != c.Periods, "%s cannot use %d periods and plays with %d; use: treadle config set audio.periods=%[3]d",
		s.Device, c.Periods, l.granted.periods)
	lacking := c.lacks(l.in)
	warn(lacking != nil, "%v", lacking)
	if !l.served() {
		s.Periods = l.granted.periods
	}
	_, latency := l.timing()
	latency = max(latency, span(int(p.flow.longest.Load()), s.Rate)) // whatever a driver says, it is a buffer
	s.Playing, s.LatencyMS = true, math.Round(latency.Seconds()*1e5)/100

	c.mu.Lock()
	defer c.mu.Unlock()
	c.status, c.fault, c.patch, c.link = s, lacking, p, l
	c.playing.Store(true)
}
