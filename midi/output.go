package midi

import (
	"errors"
	"io"
	"os"
	"sync/atomic"
	"syscall"
	"time"
)

// backlog is how many messages wait for an output: about a second of a DIN cable.
const backlog = 1024

var errLoop = errors.New("is an input too, so the pedal would hear itself; choose another")

// output is an open jack and the goroutine that writes to it.
type output struct {
	to       io.WriteCloser
	queue    chan Event
	stop     chan struct{}
	failed   atomic.Bool
	dropping atomic.Bool // messages were lost, and none has since gone out on time
}

// openOutput tells the echoes of each message just before it goes.
func openOutput(j jack, s *sequencer, echoes *echoes) (o *output, err error) {
	o = &output{queue: make(chan Event, backlog), stop: make(chan struct{})}
	if j.port != nil {
		o.to, err = s.sendTo(j.port.Addr)
	} else {
		o.to, err = openFile(j, os.O_WRONLY)
	}
	if err != nil {
		return nil, err
	}
	go o.write(echoes)
	return o, nil
}

// send never waits. The oldest message gives way, so that the other gear ends in the right state.
func (o *output) send(e Event) {
	for {
		select {
		case o.queue <- e:
			return
		default:
		}
		select {
		case <-o.queue:
			o.dropping.Store(true)
		default:
		}
	}
}

func (o *output) write(echoes *echoes) {
	buffer := make([]byte, 0, 3)
	for {
		select {
		case <-o.stop:
			return
		case e := <-o.queue:
			echoes.expect(e, time.Now())
			_, err := o.to.Write(encode(buffer, e))
			switch {
			case errors.Is(err, syscall.EAGAIN), errors.Is(err, syscall.ENOMEM): // a program has stopped reading its port
				o.dropping.Store(true)
			case err != nil:
				o.failed.Store(true)
				return
			case len(o.queue) == 0:
				o.dropping.Store(false)
			}
		}
	}
}

func (o *output) gone() bool {
	s, sequenced := o.to.(*sender)
	return o.failed.Load() || sequenced && s.gone()
}

// close drops what is waiting, which would be out of place by the time the port is back.
// It does not wait either: the kernel gives a stuck device many seconds to drain.
func (o *output) close() {
	close(o.stop)
	go o.to.Close()
}

// loops reports whether all that is sent to a jack comes straight out of one of these.
func loops(out jack, heard []plug[input]) bool {
	mirror := out.port != nil && out.port.Through() || out.port == nil && isPipe(out.info)
	for _, in := range heard {
		if mirror && in.is(out) {
			return true
		}
	}
	return false
}
