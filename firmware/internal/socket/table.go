package socket

import (
	"context"
	"fmt"
	"io"

	"treadle/firmware/remote"
)

// Reply sends a client one result.
type Reply = func(result any) error

// Table is the operations that a pedal answers. Fill it before Serve.
type Table struct {
	Version string // for a client that is newer than the pedal
	ops     map[string]func(context.Context, *call) error
}

func (t *Table) add(name string, op func(context.Context, *call) error) {
	if t.ops == nil {
		t.ops = map[string]func(context.Context, *call) error{}
	}
	t.ops[name] = op
}

// Answer adds an operation that has one reply and does not wait for the player.
func (t *Table) Answer(name string, answer func(remote.Request) (any, error)) {
	t.add(name, func(_ context.Context, c *call) error { return c.finish(answer(c.request)) })
}

// Guard puts a check before an operation that the table has.
func (t *Table) Guard(name string, check func(remote.Request) error) {
	op := t.ops[name]
	t.add(name, func(ctx context.Context, c *call) error {
		if err := check(c.request); err != nil {
			return err
		}
		return op(ctx, c)
	})
}

// Stream adds an operation that streams, or waits for the player. Its context ends when
// the client closes its half of the connection.
func (t *Table) Stream(name string, stream func(context.Context, remote.Request, Reply) error) {
	t.add(name, func(ctx context.Context, c *call) error {
		ctx, hungUp := context.WithCancel(ctx)
		defer hungUp()
		go func() {
			_, _ = io.Copy(io.Discard, c.conn)
			hungUp()
		}()
		return stream(ctx, c.request, c.reply)
	})
}

// Upload adds an operation that takes a file of at most so many bytes: the Size bytes
// that follow the request's line, or else its Data.
func (t *Table) Upload(name string, most int64, take func(remote.Request, io.Reader) (any, error)) {
	t.add(name, func(_ context.Context, c *call) error {
		if size := c.request.Size; size < 0 || size > most {
			return fmt.Errorf("%s takes a file of at most %d MiB, and this one has %d bytes", name, most>>20, size)
		}
		return c.finish(take(c.request, c.body()))
	})
}

// Content is a file on its way to a client.
type Content interface {
	io.WriterTo
	io.Closer
}

// Download adds an operation that gives a file: a [remote.File], and then its bytes.
func (t *Table) Download(name string, give func(remote.Request) (remote.File, Content, error)) {
	t.add(name, func(_ context.Context, c *call) error {
		file, content, err := give(c.request)
		if err != nil {
			return err
		}
		defer content.Close()
		if c.reply(file) == nil {
			// A line of error would be taken for the file's bytes; the client sees that it is short.
			_, _ = content.WriteTo(c.conn)
		}
		return nil
	})
}

func (t *Table) run(ctx context.Context, c *call) (err error) {
	// A bug in answering a phone must not stop the sound.
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("%s met a bug in Treadle %s, and may be half done; the sound plays on: %v", c.request.Op, t.Version, fault)
		}
	}()
	op, known := t.ops[c.request.Op]
	if !known {
		return fmt.Errorf("this pedal (%s) has no operation %q", t.Version, c.request.Op)
	}
	return op(ctx, c)
}
