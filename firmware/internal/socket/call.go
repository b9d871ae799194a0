package socket

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net"
	"time"

	"treadle/firmware/remote"
)

const (
	// mostRequest holds the largest preset file, in base 64.
	mostRequest = 2 << 20
	// A client that neither sends nor reads what is due in this time is dropped.
	stalledAfter = 10 * time.Second
)

// call is one client's request, and the way back to it.
type call struct {
	request remote.Request
	conn    impatient
	lines   *json.Encoder
	early   io.Reader // what arrived with the request
}

// impatient gives up on a client that has stopped reading.
type impatient struct{ net.Conn }

func (c impatient) Write(p []byte) (int, error) {
	_ = c.SetWriteDeadline(time.Now().Add(stalledAfter))
	return c.Conn.Write(p)
}

// converse answers one request.
func converse(ctx context.Context, conn net.Conn, table *Table) {
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.Close() })()
	c := &call{conn: impatient{conn}}
	c.lines = json.NewEncoder(c.conn)

	_ = conn.SetReadDeadline(time.Now().Add(stalledAfter))
	requests := json.NewDecoder(io.LimitReader(conn, mostRequest))
	if err := requests.Decode(&c.request); err != nil {
		_ = c.lines.Encode(remote.Reply{Error: "a request is one JSON object of at most 2 MiB: " + err.Error()})
		return
	}
	c.early = requests.Buffered()
	_ = conn.SetReadDeadline(time.Time{})
	if err := table.run(ctx, c); err != nil && !errors.Is(err, context.Canceled) {
		_ = c.lines.Encode(remote.Reply{Error: err.Error()})
	}
}

func (c *call) reply(result any) error {
	return c.lines.Encode(struct {
		Result any `json:"result"`
	}{result})
}

func (c *call) finish(result any, err error) error {
	if err != nil {
		return err
	}
	return c.reply(result)
}

func (c *call) body() io.Reader {
	if c.request.Size == 0 {
		return bytes.NewReader(c.request.Data)
	}
	return &upload{conn: c.conn, from: bufio.NewReader(io.MultiReader(c.early, c.conn)), left: c.request.Size}
}

// upload is the bytes that follow a request's line.
type upload struct {
	conn  net.Conn
	from  *bufio.Reader
	begun bool
	left  int64
}

func (u *upload) Read(p []byte) (int, error) {
	if u.left == 0 {
		return 0, io.EOF
	}
	_ = u.conn.SetReadDeadline(time.Now().Add(stalledAfter))
	if !u.begun {
		u.begun = true
		if _, err := u.from.ReadSlice('\n'); err != nil {
			return 0, errCutShort
		}
	}
	n, err := u.from.Read(p[:min(int64(len(p)), u.left)])
	if u.left -= int64(n); err != nil && u.left > 0 {
		return n, errCutShort
	}
	return n, nil
}

var errCutShort = errors.New("the upload stopped before its end; send it again")
