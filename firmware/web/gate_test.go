package web

import (
	"io/fs"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestOnStageEveryRequestNeedsTheSecret(t *testing.T) {
	r := newRig(t, onStage)
	_, port, _ := net.SplitHostPort(r.host)
	for _, offered := range []string{
		"Accept: */*", "Authorization: Bearer ", "Authorization: Bearer " + r.secret[1:], "Authorization: Bearer " + r.secret + "A",
		"Authorization: " + r.secret, "Cookie: treadle" + port + "=", "Cookie: treadle" + port + "=" + strings.Repeat("A", secretLength),
	} {
		for _, target := range []string{
			"GET /", "GET /?secret=", "GET /?secret=WRONG", "GET /main.js", "GET /nothing", "OPTIONS /",
			"GET /api/status", "POST /api/set", "GET /api/watch", "GET /api/listen", "GET /api/monitor",
		} {
			method, path, _ := strings.Cut(target, " ")
			if response, text := r.ask(method, path, "", offered); response.StatusCode != 401 || !strings.Contains(text, "--link") {
				t.Errorf("%s with %q: %s %s", target, offered, response.Status, text)
			}
		}
	}
	r.pedal.locked(func() {
		if len(r.pedal.asked) > 0 {
			t.Errorf("the pedal was asked %v", r.pedal.asked)
		}
	})

	linked, _ := r.ask("GET", "/?secret="+r.secret, "")
	cookies := linked.Cookies()
	if linked.Header.Get("Location") != "/" || len(cookies) != 1 || !cookies[0].HttpOnly || cookies[0].SameSite != http.SameSiteLaxMode {
		t.Fatalf("the link gave %s %v", linked.Status, linked.Header)
	}
	for _, offered := range []string{r.bearer(), "Cookie: " + cookies[0].Name + "=" + cookies[0].Value} {
		if response, text := r.ask("POST", "/api/set", "", offered); response.StatusCode != 200 {
			t.Errorf("with %q: %s %s", offered, response.Status, text)
		}
	}
}

func TestOtherSitesAreRefused(t *testing.T) {
	for _, listen := range []string{atHome, onStage} {
		t.Run(listen, func(t *testing.T) {
			r := newRig(t, listen)
			for _, c := range []struct {
				story, header string
				home, stage   int
			}{
				{"the page itself", "Origin: http://" + r.host, 200, 200},
				{"another site", "Origin: http://example.test", 403, 403},
				{"another server on this machine", "Origin: http://127.0.0.1:1", 403, 403},
				{"a sandboxed frame", "Origin: null", 403, 403},
				{"another site's image tag", "Sec-Fetch-Site: cross-site", 403, 403},
				{"a name that is pointed here", "Host: example.test", 403, 200},
				{"a name that only starts well", "Host: localhost.example.test", 403, 200},
				{"an SSH tunnel", "Host: localhost:9000", 200, 200},
				{"IPv6", "Host: [::1]:8080", 200, 200},
			} {
				want := map[string]int{atHome: c.home, onStage: c.stage}[listen]
				before := len(r.pedal.requests("set"))
				response, _ := r.ask("POST", "/api/set", "", r.bearer(), c.header)
				if reached := len(r.pedal.requests("set")) > before; response.StatusCode != want || reached != (want == 200) {
					t.Errorf("%s: %s, want %d; reached the pedal: %v", c.story, response.Status, want, reached)
				}
			}
			if response, _ := r.ask("GET", "/api/watch", "", r.bearer(), "Origin: http://example.test"); response.StatusCode != 403 {
				t.Errorf("another site's stream: %s", response.Status)
			}
			if response, _ := r.ask("GET", "/", "", r.bearer(), "Sec-Fetch-Site: cross-site"); response.StatusCode != 200 {
				t.Errorf("a link to the page from elsewhere: %s", response.Status)
			}
		})
	}
}

func TestANewSecretShutsOutOldPages(t *testing.T) {
	r := newRig(t, onStage)
	page, old := r.subscribe("watch"), r.bearer()
	must(t, r.readUntil(page, `"frame"`))
	status := func(header string) int {
		response, _ := r.ask("GET", "/api/status", "", header)
		return response.StatusCode
	}

	must(t, NewSecret(r.state))
	if r.readUntil(page, "the end") == nil || status(old) != 401 {
		t.Error("the old secret still works")
	}
	if r.secret, _ = readSecret(r.state); status(r.bearer()) != 200 {
		t.Error("the new secret does not work")
	}

	must(t, os.Remove(filepath.Join(r.state, secretFile)))
	eventually(t, "a lost secret to lock the editor", func() bool { return status(r.bearer()) == 401 })
	if status("Authorization: Bearer ") != 401 {
		t.Error("with no secret, none is needed")
	}
}

func TestIdleStrangersCannotKeepThePlayerOut(t *testing.T) {
	r := newRig(t, onStage)
	page := r.subscribe("watch")
	for range 3 * mostStrangers {
		conn, err := net.Dial("tcp", r.host)
		must(t, err)
		defer conn.Close()
	}
	if response, text := r.ask("POST", "/api/set", "", r.bearer()); response.StatusCode != 200 {
		t.Errorf("%s %s", response.Status, text)
	}
	r.pedal.locked(func() { r.pedal.revision = 7 })
	must(t, r.readUntil(page, "values 7"))
}

func TestTheDoorClosesOnWhoeverCrowdsIt(t *testing.T) {
	var d door
	enter := func(host string) (v, leaving *visitor) {
		conn, _ := net.Pipe()
		v = &visitor{Conn: conn, door: &d, host: host}
		if leaving = d.enter(v); leaving != nil {
			leaving.Close()
		}
		return v, leaving
	}
	player, _ := enter("phone")
	for i := range 3 * mostStrangers {
		if _, leaving := enter("crowd"); leaving == player || (leaving != nil) != (i >= mostStrangers-1) {
			t.Fatalf("stranger %d pushed out %+v", i, leaving)
		}
	}
	admitted := func() bool {
		v, _ := enter("phone")
		return trust(withVisitor(t.Context(), v))
	}
	trust(withVisitor(t.Context(), player))
	for i := 1; i <= mostTrusted; i++ {
		if admitted() != (i < mostTrusted) {
			t.Fatalf("trusted connection %d of %d", i+1, mostTrusted)
		}
	}
	if player.Close(); !admitted() {
		t.Error("a closed connection's place is not given back")
	}
}

func TestThePageIsWholeAndNamesNoOtherHost(t *testing.T) {
	r := newRig(t, atHome)
	must(t, fs.WalkDir(pageFiles, "page", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		path := strings.TrimPrefix(name, "page")
		response, text := r.ask("GET", path, "")
		if response.StatusCode != 200 || response.Header.Get("Content-Type") == "" ||
			!strings.HasPrefix(response.Header.Get("Content-Security-Policy"), "default-src 'none'") {
			t.Errorf("%s: %s %v", path, response.Status, response.Header)
		}
		if strings.Contains(strings.ReplaceAll(text, `xmlns="http://www.w3.org/2000/svg"`, ""), "://") {
			t.Errorf("%s names another host", path)
		}
		if again, _ := r.ask("GET", path, "", "If-None-Match: "+response.Header.Get("ETag")); again.StatusCode != 304 {
			t.Errorf("%s is sent again: %s", path, again.Status)
		}
		return nil
	}))
}
