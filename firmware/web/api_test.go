package web

import (
	"context"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/time/rate"

	"treadle/firmware/remote"
)

func TestEveryRequestGetsAClearAnswer(t *testing.T) {
	r := newRig(t, atHome)
	for _, c := range []struct {
		method, path, body string
		status             int
		says               string
	}{
		{"GET", "/api/status", "", 200, `{"result":"status 0"}`},
		{"POST", "/api/set", `{"set": ["wah.q=6"]}`, 200, `{"result":"set 0"}`},
		{"POST", "/api/params", `{"op": "preset.delete"}`, 200, `{"result":"params 0"}`},
		{"GET", "/api/get?name=nonsense", "", 422, `{"error":"there is no such thing"}`},
		{"GET", "/api/set", "", 405, "takes a POST"},
		{"GET", "/api/preset.delete?name=Funk", "", 405, "takes a POST"},
		{"POST", "/api/reboot", "", 404, "no operation"},
		{"POST", "/api/set", "wah.q=6", 400, "one JSON object"},
		{"POST", "/api/set", `{"sett": []}`, 400, "sett"},
		{"POST", "/api/set", `{}{}`, 400, "more follows"},
		{"POST", "/api/preset.import", strings.Repeat(" ", mostBody+1), 413, "64 KiB"},
		{"GET", "/api/watch", "", 426, "WebSocket"},
		{"GET", "/style", "", 404, "nothing here"},
		{"POST", "/", "", 405, "only be read"},
	} {
		if response, text := r.ask(c.method, c.path, c.body); response.StatusCode != c.status || !strings.Contains(text, c.says) {
			t.Errorf("%s %s: %s %s; want %d %s", c.method, c.path, response.Status, text, c.status, c.says)
		}
	}
	if sets := r.pedal.requests("set"); len(sets) != 1 || sets[0].Set[0] != "wah.q=6" {
		t.Errorf("the pedal was sent %+v", sets)
	}
	if !r.pedal.requests("status")[0].Keep {
		t.Error("a GET dismissed the pedal's warnings")
	}
	if response, _ := r.ask("GET", "/", "", "X-Padding: "+strings.Repeat("x", 2*mostHeader)); response.StatusCode != 431 {
		t.Errorf("a long header: %s", response.Status)
	}

	r.pedal.listener.Close()
	if response, text := r.ask("GET", "/api/status", ""); response.StatusCode != 503 || !strings.Contains(text, "treadle run") {
		t.Errorf("with no pedal: %s %s", response.Status, text)
	}
}

func TestARunawayScriptIsSlowedDown(t *testing.T) {
	r := newRig(t, atHome)
	a := newAPI(remote.Client(r.socket), func() {})
	// With nothing given back, the counts do not depend on this machine's speed.
	a.calls.SetLimit(rate.Limit(0))
	a.writes.SetLimit(rate.Limit(0))
	for _, c := range []struct {
		op           string
		tries, taken int
	}{
		{"preset.save", writesAtOnce + 10, writesAtOnce},
		{"set", callsASecond, callsASecond - writesAtOnce - 10},
	} {
		last := httptest.NewRecorder()
		for range c.tries {
			last = httptest.NewRecorder()
			a.ServeHTTP(last, httptest.NewRequest("POST", "/api/"+c.op, nil))
		}
		if taken := len(r.pedal.requests(c.op)); taken != c.taken || last.Code != 429 {
			t.Errorf("%s: %d reached the pedal, want %d; the last got %d", c.op, taken, c.taken, last.Code)
		}
	}
}

func TestWaitingOperationsAreLimitedAndEndWithTheirClient(t *testing.T) {
	r := newRig(t, atHome)
	ctx, hangUp := context.WithCancel(t.Context())
	var waiting sync.WaitGroup
	for range mostWaiting {
		request := r.request(ctx, "POST", "/api/learn", `{"name": "position"}`)
		waiting.Go(func() { _, _ = r.client.Do(request) })
	}
	eventually(t, "them all to reach the pedal", func() bool { return r.pedal.connections("learn") == mostWaiting })
	if response, _ := r.ask("GET", "/api/status", ""); response.StatusCode != http.StatusTooManyRequests {
		t.Errorf("one more: %s", response.Status)
	}
	hangUp()
	waiting.Wait()
	eventually(t, "the pedal to be let go", func() bool { return r.pedal.connections("learn") == 0 })
}

func TestEveryOperationIsDocumented(t *testing.T) {
	page, err := os.ReadFile("../../docs/api.md")
	must(t, err)
	for _, op := range slices.Concat(slices.Collect(maps.Keys(operations)), slices.Collect(maps.Keys(uploads))) {
		if !regexp.MustCompile("(?m)^[|][^|]*[`/]" + regexp.QuoteMeta(op) + "`").Match(page) {
			t.Errorf("docs/api.md has no row for %s", op)
		}
	}
}
