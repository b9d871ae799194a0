package remote

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"time"
)

// ErrNoPedal means that nothing is listening on the socket.
var ErrNoPedal = errors.New("no pedal is running")

// patience outlasts the slowest operation, which is learn waiting for a control.
const patience = 75 * time.Second

// Client is the path of a control socket. It holds no connection, so it outlives
// a restart of the pedal.
type Client string

// Call does one operation and decodes its result into result, unless that is nil.
func (c Client) Call(ctx context.Context, r Request, result any) error {
	ctx, cancel := context.WithTimeoutCause(ctx, patience, fmt.Errorf("the pedal at %s does not answer", c))
	defer cancel()
	answered := errors.New("answered")
	err := c.Stream(ctx, r, func(line json.RawMessage) error {
		if result != nil {
			if err := json.Unmarshal(line, result); err != nil {
				return err
			}
		}
		return answered
	})
	if errors.Is(err, answered) {
		return nil
	}
	return err
}

// Stream calls each for every result, until it returns an error, ctx ends or the pedal stops.
func (c Client) Stream(ctx context.Context, r Request, each func(json.RawMessage) error) error {
	conn, err := new(net.Dialer).DialContext(ctx, "unix", string(c))
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case errors.Is(err, fs.ErrPermission):
		return fmt.Errorf("you may not use the pedal's socket %s; join its group and log in again", c)
	case err != nil:
		return fmt.Errorf("%w at %s; start one with 'treadle run', or name its --socket", ErrNoPedal, c)
	}
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.Close() })()

	// If the request is refused before it is all sent, the reply says why.
	_ = json.NewEncoder(conn).Encode(r)
	for replies := json.NewDecoder(conn); ; {
		var reply Reply
		if err := replies.Decode(&reply); err != nil {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			return fmt.Errorf("the pedal at %s has stopped", c)
		}
		if reply.Error != "" {
			return errors.New(reply.Error)
		}
		if err := each(reply.Result); err != nil {
			return err
		}
	}
}
