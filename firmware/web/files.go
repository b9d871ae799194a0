package web

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"mime"
	"net/http"
	"strconv"
	"time"

	"treadle/firmware/remote"
)

// uploads is the operations whose body is a file, and the most bytes that each takes.
var uploads = map[string]int64{
	"amp.import": remote.MostLibraryUpload, "cab.import": remote.MostLibraryUpload, "restore": remote.MostBackup,
}

// transfer is a file's way in or out. It may take any time, as long as it keeps moving.
type transfer struct {
	w       http.ResponseWriter
	body    io.Reader
	started bool // the download's header is written
}

func (t *transfer) Read(p []byte) (int, error) {
	_ = http.NewResponseController(t.w).SetReadDeadline(time.Now().Add(requestIn))
	return t.body.Read(p)
}

func (t *transfer) Write(p []byte) (int, error) {
	t.allowAnswer()
	return t.w.Write(p)
}

func (t *transfer) allowAnswer() {
	_ = http.NewResponseController(t.w).SetWriteDeadline(time.Now().Add(requestIn))
}

func (t *transfer) start(f remote.File, mediaType string) {
	h := t.w.Header()
	h.Set("Content-Type", mediaType)
	h.Set("Content-Length", strconv.FormatInt(f.Size, 10))
	h.Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": f.Name}))
	t.started = true
}

// upload streams a request's body to the pedal, so that neither process holds it in memory.
func (a *api) upload(op string, most int64) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		query := r.URL.Query()
		replace := query.Get("replace")
		switch {
		case !allow(w, r, http.MethodPost):
		case r.ContentLength < 0:
			refuse(w, r, http.StatusLengthRequired, op+" needs the file's size; send a Content-Length")
		case r.ContentLength > most:
			refuse(w, r, http.StatusRequestEntityTooLarge, fmt.Sprintf("%s takes a file of at most %d MiB", op, most>>20))
		case replace != "" && replace != "true" && replace != "false":
			refuse(w, r, http.StatusBadRequest, fmt.Sprintf("replace is true or false, not %.40q", replace))
		default:
			request := remote.Request{Op: op, Name: query.Get("name"), To: query.Get("to"), Replace: replace == "true", Size: r.ContentLength}
			a.pass(w, r, writes, func() (result json.RawMessage, err error) {
				t := &transfer{w: w, body: r.Body}
				rest := &io.LimitedReader{R: t, N: request.Size}
				err = a.pedal.Upload(r.Context(), request, rest, &result)
				// A browser reads no refusal until it has sent the whole file.
				_, _ = io.Copy(io.Discard, rest)
				t.allowAnswer()
				return result, err
			})
		}
	}
}

// download answers with a file. One that breaks off falls short of its Content-Length, which tells the client.
func (a *api) download(does effect, send func(context.Context, remote.Client, *transfer) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if !allow(w, r, http.MethodGet, http.MethodPost) {
			return
		}
		a.pass(w, r, does, func() (json.RawMessage, error) {
			t := &transfer{w: w}
			err := send(r.Context(), a.pedal, t)
			if t.allowAnswer(); t.started {
				err = errAnswered
			}
			return nil, err
		})
	}
}

func sendBackup(ctx context.Context, pedal remote.Client, t *transfer) error {
	return pedal.Download(ctx, remote.Request{Op: "backup"}, func(f remote.File, content io.Reader) error {
		t.start(f, "application/zip")
		_, err := io.Copy(t, content)
		return err
	})
}
