// Package parts keeps a board's footswitches, LEDs and relay running, each on
// a goroutine of its own. A new kind of part is a function that gives a Rack
// its Job.
package parts

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"periph.io/x/conn/v3/gpio"
)

// A part that is missing is tried again, ever less often. At boot the pedal
// may well start before a driver has loaded or a device has its group.
const (
	firstRetry = 250 * time.Millisecond
	lastRetry  = 8 * time.Second
)

// Pins lends out the lines of the Pi's header or a simulated one, by BCM number.
type Pins interface {
	Pin(number int) (gpio.PinIO, error)
}

// A Job works one part until ctx ends or the part fails.
type Job func(ctx context.Context) error

// Rack runs parts and knows what is wrong with them. Its methods are safe from any goroutine.
type Rack struct {
	ctx     context.Context
	stop    context.CancelFunc
	running sync.WaitGroup

	mu       sync.Mutex
	troubles []error // one for each part; nil while it works
}

// NewRack returns an empty rack.
func NewRack() *Rack {
	r := new(Rack)
	r.ctx, r.stop = context.WithCancel(context.Background())
	return r
}

// Fit connects a part and keeps its job running. The first try is made at
// once, so that Warnings is right when Fit returns.
func (r *Rack) Fit(connect func() (Job, error)) {
	work, err := connect()
	r.mu.Lock()
	part := len(r.troubles)
	r.troubles = append(r.troubles, err)
	r.mu.Unlock()

	r.running.Go(func() {
		for wait := firstRetry; ; wait = min(2*wait, lastRetry) {
			if err == nil {
				r.report(part, work(r.ctx))
			}
			select {
			case <-r.ctx.Done():
				return
			case <-time.After(wait):
			}
			work, err = connect()
			r.report(part, err)
		}
	})
}

func (r *Rack) report(part int, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.troubles[part] = err
}

// Warnings has a line, with its mend, for each thing that is not working now.
func (r *Rack) Warnings() (warnings []string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, trouble := range r.troubles {
		// A missing GPIO chip troubles every part in the same words.
		if trouble != nil && !slices.Contains(warnings, trouble.Error()) {
			warnings = append(warnings, trouble.Error())
		}
	}
	return warnings
}

// Stop tells every job to end.
func (r *Rack) Stop() { r.stop() }

// Close ends every job and waits for it.
func (r *Rack) Close() {
	r.stop()
	r.running.Wait()
}

// pinTrouble words the failure of a part on a pin, and passes nil through.
func pinTrouble(part string, pin int, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s on GPIO%d does not work (%w); see with gpioinfo whether a program or an overlay has the pin", part, pin, err)
}
