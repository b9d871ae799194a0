package main

import (
	"os"
	"strings"
	"testing"
)

func TestWebSaysWhatIsWrong(t *testing.T) {
	w := newWebRig(t, "127.0.0.1:0")
	w.check(os.WriteFile(w.path("file"), nil, 0o600))
	for _, c := range []struct {
		args   []string
		status int
		says   string
	}{
		{[]string{"--listen", "everywhere"}, 2, ":8080 for phones"},
		{[]string{"--listen", w.port}, 1, "address already in use; name another"},
		{[]string{"--listen", ":0", "--state", "file/state"}, 1, "not a directory"},
		{[]string{"--new-secret", "--state", "file/state"}, 1, "cannot store the editor's secret"},
	} {
		_, said, status := w.try(append([]string{"web"}, c.args...)...)
		if status != c.status || !strings.Contains(said, c.says) || strings.Count(said, "\n") != 1 {
			t.Errorf("%q: exit %d, %q; want %d, %q", c.args, status, said, c.status, c.says)
		}
	}
	if said := w.run("web", "--link"); said != "The editor is at http://127.0.0.1:8080/" {
		t.Errorf("by default: %s", said)
	}
	if _, err := os.Stat(w.path("state/web-secret")); err == nil {
		t.Error("an editor on loopback made a secret")
	}
}
