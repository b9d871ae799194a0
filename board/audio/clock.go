package audio

import "time"

// clock is the virtual card: two outputs that go nowhere, paced by the time of day.
type clock struct{}

const clockName = "virtual"

func (clock) scan(bool) ([]device, error) {
	return []device{{name: clockName, outputs: 2, rate: defaultRate}}, nil
}

func (clock) release() {}

func (clock) open(r request, each process) (stream, error) {
	return &clockStream{request: r, each: each, stop: make(chan struct{})}, nil
}

type clockStream struct {
	request
	each          process
	stop, stopped chan struct{}
}

func (s *clockStream) timing() (int, time.Duration) { return s.rate, span(s.buffer, s.rate) }

func (s *clockStream) start() error {
	s.stopped = make(chan struct{})
	go s.run()
	return nil
}

func (s *clockStream) run() {
	// Nobody hears a late buffer here, so lost time is made up, to a point.
	const mostBehind = 250 * time.Millisecond
	defer close(s.stopped)
	out := planes(s.outputs, s.buffer)
	tick := time.NewTicker(span(s.buffer, s.rate))
	defer tick.Stop()
	origin, frames := time.Now(), 0 // frames played since origin
	for {
		behind := time.Since(origin) - span(frames, s.rate)
		xrun := behind > mostBehind
		if xrun {
			origin, frames = time.Now(), 0
		}
		if behind < 0 {
			select {
			case <-tick.C:
			case <-s.stop:
			}
		} else {
			s.each(nil, out, xrun)
			frames += s.buffer
		}
		if frames >= s.rate {
			origin, frames = origin.Add(time.Second), frames-s.rate
		}
		select {
		case <-s.stop:
			return
		default:
		}
	}
}

func (s *clockStream) close() {
	close(s.stop)
	if s.stopped != nil {
		<-s.stopped
	}
}

// span is how long some frames last.
func span(frames, rate int) time.Duration {
	return time.Duration(frames) * time.Second / time.Duration(rate)
}

func planes(channels, frames int) [][]float32 {
	p := make([][]float32, channels)
	for c := range p {
		p[c] = make([]float32, frames)
	}
	return p
}
