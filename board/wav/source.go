package wav

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
)

// source is a buffered file or pipe that knows where it is.
type source struct {
	name   string
	in     *bufio.Reader
	seeker io.ReadSeeker // nil for a pipe
	at     int64
	end    int64 // -1 for a pipe
}

func newSource(r io.Reader, name string) (*source, error) {
	s := &source{name: name, in: bufio.NewReaderSize(r, bufferBytes), end: -1}
	seeker, ok := r.(io.ReadSeeker)
	if !ok || !regular(r) {
		return s, nil
	}
	at, err := seeker.Seek(0, io.SeekCurrent)
	if err != nil {
		return s, nil
	}
	if s.end, err = seeker.Seek(0, io.SeekEnd); err != nil {
		return nil, s.failed(err)
	}
	s.seeker = seeker
	return s, s.seek(at)
}

// regular is false for a pipe or a device, whose Seek may succeed and mean nothing.
func regular(stream any) bool {
	file, ok := stream.(interface{ Stat() (fs.FileInfo, error) })
	if !ok {
		return true
	}
	info, err := file.Stat()
	return err == nil && info.Mode().IsRegular()
}

// take returns the next n bytes, which stay valid until the next call.
func (s *source) take(n int) ([]byte, error) {
	b, err := s.in.Peek(n)
	if err != nil {
		return nil, err
	}
	s.consume(n)
	return b, nil
}

// consume passes n bytes that Peek has already shown.
func (s *source) consume(n int) {
	_, _ = s.in.Discard(n)
	s.at += int64(n)
}

func (s *source) skip(n int64) error {
	if s.seeker != nil && n > bufferBytes {
		return s.seek(s.at + n)
	}
	for n > 0 {
		passed, err := s.in.Discard(int(min(n, bufferBytes)))
		s.at, n = s.at+int64(passed), n-int64(passed)
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *source) seek(to int64) error {
	if _, err := s.seeker.Seek(to, io.SeekStart); err != nil {
		return s.failed(err)
	}
	s.in.Reset(s.seeker)
	s.at = to
	return nil
}

// failed names the file, once, in an error from the system.
func (s *source) failed(err error) error {
	if path := new(fs.PathError); errors.As(err, &path) {
		err = path.Err
	}
	return fmt.Errorf("cannot read %s: %w", shown(s.name), err)
}
