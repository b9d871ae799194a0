package remote

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
)

// The largest files that a pedal takes, in bytes.
const (
	MostLibraryUpload = 256 << 20
	MostBackup        = 1 << 30
)

// File is the reply that comes before a download's bytes.
type File struct {
	Name string `json:"name"` // one to save it under
	Size int64  `json:"size"`
}

// Upload is Call for an operation that takes a file, of r.Size bytes. It waits for as long as ctx allows.
func (c Client) Upload(ctx context.Context, r Request, file io.Reader, result any) error {
	conn, hangUp, err := c.send(ctx, r)
	if err != nil {
		return err
	}
	defer hangUp()
	// If the file is refused before it is all sent, or ends early, the reply says why.
	_, _ = io.CopyN(conn, file, r.Size)
	_ = conn.CloseWrite()
	line, err := c.receive(ctx, json.NewDecoder(conn))
	if err != nil || result == nil {
		return err
	}
	return json.Unmarshal(line, result)
}

// Download does an operation that gives a file. Reading content fails unless the file comes whole.
func (c Client) Download(ctx context.Context, r Request, take func(f File, content io.Reader) error) error {
	conn, hangUp, err := c.send(ctx, r)
	if err != nil {
		return err
	}
	defer hangUp()
	replies := json.NewDecoder(conn)
	line, err := c.receive(ctx, replies)
	if err != nil {
		return err
	}
	var f File
	if err := json.Unmarshal(line, &f); err != nil {
		return err
	}
	rest := bufio.NewReader(io.MultiReader(replies.Buffered(), conn))
	if _, err := rest.ReadSlice('\n'); err != nil {
		return c.stopped(ctx)
	}
	return take(f, &whole{io.LimitedReader{R: rest, N: f.Size}, func() error { return c.stopped(ctx) }})
}

// whole turns an early end into an error.
type whole struct {
	rest  io.LimitedReader
	short func() error
}

func (w *whole) Read(p []byte) (int, error) {
	n, err := w.rest.Read(p)
	if err != nil && w.rest.N > 0 {
		err = w.short()
	}
	return n, err
}
