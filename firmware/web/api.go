package web

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"path"
	"slices"
	"strings"

	"golang.org/x/time/rate"

	"treadle/firmware/remote"
)

// The limits are shared by everyone who has passed the gate, as what they spare
// is the one audio process.
const (
	mostBody      = 64 << 10
	callsASecond  = 200
	writesASecond = 4
	writesAtOnce  = 40
	// mostWaiting leaves most of the control socket's seats to the command line.
	mostWaiting = 24
)

// api passes /api/OPERATION to the pedal.
type api struct {
	pedal         remote.Client
	restock       func() // tells the pages that the presets may have changed
	calls, writes *rate.Limiter
	waiting       chan struct{}
}

func newAPI(pedal remote.Client, restock func()) *api {
	return &api{
		pedal: pedal, restock: restock,
		calls:   rate.NewLimiter(callsASecond, callsASecond),
		writes:  rate.NewLimiter(writesASecond, writesAtOnce),
		waiting: make(chan struct{}, mostWaiting),
	}
}

func (a *api) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	request, status, err := readRequest(w, r)
	if err != nil {
		refuse(w, r, status, err.Error())
		return
	}
	a.pass(w, r, operations[request.Op], func() (result json.RawMessage, err error) {
		err = a.pedal.Call(r.Context(), request, &result)
		return result, err
	})
}

// errAnswered is from a call that has written its own response.
var errAnswered = errors.New("answered")

// pass makes a call to the pedal if the limits allow, and answers with what it gives.
func (a *api) pass(w http.ResponseWriter, r *http.Request, does effect, call func() (json.RawMessage, error)) {
	if !a.calls.Allow() || does == writes && !a.writes.Allow() {
		w.Header().Set("Retry-After", "1")
		refuse(w, r, http.StatusTooManyRequests,
			fmt.Sprintf("the editor takes %d operations a second, %d of which may save; slow down", callsASecond, writesASecond))
		return
	}
	select {
	case a.waiting <- struct{}{}:
		defer func() { <-a.waiting }()
	default:
		refuse(w, r, http.StatusTooManyRequests, fmt.Sprintf("%d operations are already waiting for the pedal; try again", mostWaiting))
		return
	}

	result, err := call()
	if does == writes {
		a.restock()
	}
	switch {
	case errors.Is(err, errAnswered):
	case errors.Is(err, remote.ErrNoPedal):
		refuse(w, r, http.StatusServiceUnavailable, err.Error())
	case err != nil:
		refuse(w, r, http.StatusUnprocessableEntity, err.Error())
	default:
		answer(w, http.StatusOK, remote.Reply{Result: result})
	}
}

// allow refuses a request that has none of these methods.
func allow(w http.ResponseWriter, r *http.Request, methods ...string) bool {
	if slices.Contains(methods, r.Method) {
		return true
	}
	w.Header().Set("Allow", strings.Join(methods, ", "))
	refuse(w, r, http.StatusMethodNotAllowed, fmt.Sprintf("%s takes a %s", path.Base(r.URL.Path), strings.Join(methods, " or a ")))
	return false
}

// readRequest returns the HTTP status that goes with its error.
func readRequest(w http.ResponseWriter, r *http.Request) (request remote.Request, status int, err error) {
	op := strings.TrimPrefix(r.URL.Path, "/api/")
	effect, known := operations[op]
	switch {
	case !known:
		return request, http.StatusNotFound, fmt.Errorf("there is no operation %.40q; docs/api.md lists them", op)
	case r.Method == http.MethodGet && effect == reads:
		return remote.Request{Op: op, Name: r.URL.Query().Get("name"), Keep: true}, 0, nil
	case r.Method != http.MethodPost:
		w.Header().Set("Allow", http.MethodPost)
		return request, http.StatusMethodNotAllowed, fmt.Errorf("%s takes a POST", op)
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, mostBody))
	if errors.As(err, new(*http.MaxBytesError)) {
		return request, http.StatusRequestEntityTooLarge, fmt.Errorf("a request holds at most %d KiB", mostBody>>10)
	}
	if err == nil && len(body) > 0 {
		arguments := json.NewDecoder(bytes.NewReader(body))
		arguments.DisallowUnknownFields()
		if err = arguments.Decode(&request); err == nil && arguments.More() {
			err = errors.New("more follows it")
		}
	}
	if err != nil {
		return request, http.StatusBadRequest, fmt.Errorf("the arguments are one JSON object: %w", err)
	}
	request.Op = op
	return request, 0, nil
}
