package socket

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"treadle/firmware/remote"
)

func serve(t *testing.T, table *Table) remote.Client {
	// A socket's path is limited to about 100 bytes, which t.TempDir can exceed.
	dir, err := os.MkdirTemp("", "socket")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(dir, "s")
	l, err := Listen(path)
	if err != nil {
		t.Fatal(err)
	}
	done := make(chan struct{})
	go func() {
		l.Serve(t.Context(), table)
		close(done)
	}()
	t.Cleanup(func() {
		<-done
		l.Close()
		os.RemoveAll(dir)
	})
	return remote.Client(path)
}

type content struct{ *strings.Reader }

func (content) Close() error { return nil }

func TestAScriptThatClosesItsHalfStillGetsItsAnswer(t *testing.T) {
	table := &Table{Version: "v1"}
	table.Answer("echo", func(r remote.Request) (any, error) { return r.Name, nil })
	table.Guard("echo", func(r remote.Request) error {
		if r.Name == "" {
			return errors.New("say something")
		}
		return nil
	})
	table.Stream("wait", func(ctx context.Context, _ remote.Request, reply Reply) error {
		<-ctx.Done()
		return reply("over")
	})
	table.Upload("take", 1<<20, func(_ remote.Request, body io.Reader) (any, error) {
		data, err := io.ReadAll(body)
		return string(data), err
	})
	table.Answer("stumble", func(r remote.Request) (any, error) { return *r.Index, nil })
	pedal := serve(t, table)
	for _, c := range []struct{ sent, want string }{
		{`{"op":"stumble"}`, `stumble met a bug in Treadle v1`},
		{`{"op":"echo","name":"wah"}`, `{"result":"wah"}`},
		{`{"op":"echo"}`, `{"error":"say something"}`},
		{`{"op":"wait"}`, `{"result":"over"}`},
		{`{"op":"fly"}`, `this pedal (v1) has no operation \"fly\"`},
		{`op=echo`, `a request is one JSON object`},
		{`{"op":"take","data":"d2Fo"}`, `{"result":"wah"}`},
		{"{\"op\":\"take\",\"size\":4}\r\n\nwah and more", `{"result":"\nwah"}`},
		{"{\"op\":\"take\",\"size\":4}\nwa", `stopped before its end`},
		{`{"op":"take","size":1048577}`, `at most 1 MiB`},
		{`{"op":"take","size":-1}`, `at most 1 MiB`},
	} {
		conn, err := net.Dial("unix", string(pedal))
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(conn, c.sent)
		_ = conn.(*net.UnixConn).CloseWrite()
		if got, _ := io.ReadAll(conn); !strings.Contains(string(got), c.want) {
			t.Errorf("%s is answered %s", c.sent, got)
		}
		conn.Close()
	}
}

func TestFilesLargerThanARequestCrossWholeOrNotAtAll(t *testing.T) {
	file := strings.Repeat("\n{a capture}\x00\xff", 400000)
	table := new(Table)
	table.Upload("sum", 8<<20, func(_ remote.Request, body io.Reader) (any, error) {
		sum := sha256.New()
		_, err := io.Copy(sum, body)
		return sum.Sum(nil), err
	})
	table.Download("give", func(r remote.Request) (remote.File, Content, error) {
		return remote.File{Size: int64(len(file) + len(r.Name))}, content{strings.NewReader(file)}, nil
	})
	pedal := serve(t, table)

	var sum []byte
	err := pedal.Upload(t.Context(), remote.Request{Op: "sum", Size: int64(len(file))}, strings.NewReader(file), &sum)
	if want := sha256.Sum256([]byte(file)); err != nil || !bytes.Equal(sum, want[:]) {
		t.Errorf("an upload arrives as %x, %v", sum, err)
	}
	err = pedal.Upload(t.Context(), remote.Request{Op: "sum", Size: int64(2 * len(file))}, strings.NewReader(file+file), nil)
	if err == nil || !strings.Contains(err.Error(), "at most 8 MiB") {
		t.Errorf("an upload that is too large says %v", err)
	}
	for _, lost := range []string{"", "the end"} {
		var got []byte
		err := pedal.Download(t.Context(), remote.Request{Op: "give", Name: lost}, func(_ remote.File, from io.Reader) (err error) {
			got, err = io.ReadAll(from)
			return err
		})
		if string(got) != file || (err != nil) != (lost != "") {
			t.Errorf("a download that loses %q gives %d bytes, %v", lost, len(got), err)
		}
	}
}

func TestASecondPedalCannotTakeTheSocket(t *testing.T) {
	if _, err := Listen(string(serve(t, new(Table)))); err == nil || !strings.Contains(err.Error(), "another pedal") {
		t.Errorf("it says %v", err)
	}
}
