package web

import (
	"net"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"rsc.io/qr"
)

func TestEachUnitMakesOneSecretAndKeepsIt(t *testing.T) {
	state := filepath.Join(t.TempDir(), "new")
	secrets := make([]string, 8)
	var starting sync.WaitGroup
	for i := range secrets {
		starting.Go(func() { secrets[i], _ = ensureSecret(state) })
	}
	starting.Wait()
	other, err := ensureSecret(t.TempDir())
	must(t, err)
	for _, secret := range secrets {
		if secret != secrets[0] || len(secret) < secretLength || secret == other {
			t.Fatalf("one unit made %q, and another %q", secrets, other)
		}
	}
	files, _ := os.ReadDir(state)
	if info, err := files[0].Info(); err != nil || len(files) != 1 || info.Mode().Perm() != 0o600 {
		t.Errorf("the folder holds %v, %v", files, info)
	}

	// Root can write to a read-only folder, so look for the trace of a write instead.
	long := time.Unix(1e9, 0)
	must(t, os.Chtimes(state, long, long))
	again, err := ensureSecret(state)
	if info, _ := os.Stat(state); err != nil || again != secrets[0] || !info.ModTime().Equal(long) {
		t.Errorf("a second start gave %q, %v, and left the folder dated %v", again, err, info.ModTime())
	}
}

func TestADamagedSecretIsNeverUsed(t *testing.T) {
	for _, damaged := range []string{"", "\n", "ABCDEF", strings.Repeat("\x00", 27), "AAAAAAAAAAAAA; AAAAAAAAAAAAA"} {
		state := t.TempDir()
		must(t, os.WriteFile(filepath.Join(state, secretFile), []byte(damaged), 0o600))
		if secret, err := ensureSecret(state); err != nil || !regexp.MustCompile(`^[A-Z2-7]{26,}$`).MatchString(secret) {
			t.Errorf("%q became %q, %v", damaged, secret, err)
		}
	}
}

func TestTheCodeOnTheTerminalIsTheFirstLink(t *testing.T) {
	state := t.TempDir()
	var printed strings.Builder
	must(t, Invite(&printed, &net.TCPAddr{Port: 8080}, state))
	secret, _ := readSecret(state)
	link := regexp.MustCompile(`http://\S+`).FindString(printed.String())
	if !strings.HasSuffix(link, ":8080/?secret="+secret) {
		t.Fatalf("the link is %q", link)
	}
	code, err := qr.Encode(link, qr.L)
	must(t, err)
	rows := regexp.MustCompile(`\x1b\[97;40m(.*)\x1b\[0m`).FindAllStringSubmatch(printed.String(), -1)
	if 2*len(rows) < code.Size+8 {
		t.Fatalf("%d rows for a code of %d modules", len(rows), code.Size)
	}
	for y, row := range rows {
		for x, glyph := range []rune(row[1]) {
			// The ink is white.
			upperLit, lowerLit := strings.ContainsRune("▀█", glyph), strings.ContainsRune("▄█", glyph)
			if upperLit == code.Black(x-4, 2*y-4) || lowerLit == code.Black(x-4, 2*y-3) {
				t.Fatalf("row %d, column %d is %q", y, x, glyph)
			}
		}
	}
}

func TestAddresses(t *testing.T) {
	for text, want := range map[string]string{
		"8080": "127.0.0.1:8080", ":8080": ":8080", "[::1]:80": "[::1]:80", "0.0.0.0:0": "0.0.0.0:0",
		"": "", "0.0.0.0": "", ":http": "", ":65536": "", "-1": "", "http://127.0.0.1:8080/": "",
	} {
		if address, err := ParseAddress(text); (err != nil) != (want == "") || err == nil && address.String() != want {
			t.Errorf("%q is %v, %v; want %q", text, address, err, want)
		}
	}
}
