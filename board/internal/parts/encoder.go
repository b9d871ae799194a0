package parts

import (
	"context"
	"fmt"
	"time"

	"periph.io/x/conn/v3/gpio"
)

// NoEdge is the line of a wait that timed out.
const NoEdge = -1

// Pair is an encoder's two contacts to ground, A and then B, pulled up.
type Pair interface {
	Levels() ([2]gpio.Level, error)
	// Edge returns the edges of both lines in the order in which they came.
	Edge(timeout time.Duration) (line int, to gpio.Level, err error)
	Close() error
}

// Quadrature counts an encoder's clicks. It needs no timing: a contact that
// bounces steps back and forth, which adds up to nothing.
type Quadrature struct {
	HalfStep bool // it clicks with both contacts closed, as well as with both open

	levels   [2]gpio.Level
	quarters int // since the last rest
}

// edge returns 1 as a clockwise click ends, in which A leads, and -1 for the other way.
func (q *Quadrature) edge(line int, to gpio.Level) (click int) {
	if q.levels[line] == to {
		return 0
	}
	q.levels[line] = to
	level := q.levels[0] == q.levels[1]
	if level == (line == 1) {
		q.quarters++
	} else {
		q.quarters--
	}
	if !level || to == gpio.Low && !q.HalfStep {
		return 0
	}
	whole := 4
	if q.HalfStep {
		whole = 2
	}
	click, q.quarters = q.quarters/whole, 0
	return click
}

// FitEncoder calls turn with 1 or -1 for every click.
func FitEncoder(rack *Rack, open func() (Pair, error), q Quadrature, turn func(click int)) {
	rack.Fit(func() (Job, error) {
		pair, err := open()
		return func(ctx context.Context) (err error) {
			defer pair.Close()
			q.levels, err = pair.Levels()
			for err == nil && ctx.Err() == nil {
				var line int
				var to gpio.Level
				if line, to, err = pair.Edge(250 * time.Millisecond); err != nil || line == NoEdge {
					continue
				}
				if click := q.edge(line, to); click != 0 {
					turn(click)
				}
			}
			if err != nil {
				return fmt.Errorf("the encoder's pins have stopped answering (%w); restart 'treadle screen'", err)
			}
			return nil
		}, err
	})
}
