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
	conn, hangUp, err := c.send(ctx, r)
	if err != nil {
		return err
	}
	defer hangUp()
	for replies := json.NewDecoder(conn); ; {
		result, err := c.receive(ctx, replies)
		if err == nil {
			err = each(result)
		}
		if err != nil {
			return err
		}
	}
}

// send makes a request on a connection of its own, which closes if ctx ends.
func (c Client) send(ctx context.Context, r Request) (conn *net.UnixConn, hangUp func(), err error) {
	dialed, err := new(net.Dialer).DialContext(ctx, "unix", string(c))
	switch {
	case ctx.Err() != nil:
		if err == nil {
			dialed.Close()
		}
		return nil, nil, context.Cause(ctx)
	case errors.Is(err, fs.ErrPermission):
		return nil, nil, fmt.Errorf("you may not use the pedal's socket %s; join its group and log in again", c)
	case err != nil:
		return nil, nil, fmt.Errorf("%w at %s; start one with 'treadle run', or name its --socket", ErrNoPedal, c)
	}
	unwatch := context.AfterFunc(ctx, func() { dialed.Close() })
	// If the request is refused before it is all sent, the reply says why.
	_ = json.NewEncoder(dialed).Encode(r)
	return dialed.(*net.UnixConn), func() {
		unwatch()
		dialed.Close()
	}, nil
}

func (c Client) receive(ctx context.Context, replies *json.Decoder) (json.RawMessage, error) {
	var reply Reply
	if err := replies.Decode(&reply); err != nil {
		return nil, c.stopped(ctx)
	}
	if reply.Error != "" {
		return nil, errors.New(reply.Error)
	}
	return reply.Result, nil
}

func (c Client) stopped(ctx context.Context) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return fmt.Errorf("the pedal at %s has stopped", c)
}
