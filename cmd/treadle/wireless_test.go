package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"treadle/firmware/remote"
)

// No test, and no pedal that one starts, may switch this machine's own radios.
// A rig may give its pedal the socket of a private bus.
func init() {
	os.Setenv("DBUS_SYSTEM_BUS_ADDRESS", "unix:path="+cmp.Or(os.Getenv(privateBus), os.DevNull))
}

const privateBus = "TREADLE_TEST_BUS"

// wirelessPedal gives set replies, by operation and name.
func wirelessPedal(t *testing.T, replies map[string]string) (socket string) {
	socket = filepath.Join(t.TempDir(), "s")
	listener, err := net.Listen("unix", socket)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			var r remote.Request
			_ = json.NewDecoder(conn).Decode(&r)
			_, _ = conn.Write([]byte(replies[strings.TrimSpace(r.Op+" "+r.Name)]))
			conn.Close()
		}
	}()
	return socket
}

func TestRadioCommands(t *testing.T) {
	socket := wirelessPedal(t, map[string]string{
		"bluetooth.scan":    `{"result":[{"address":"C0:01","name":"EV\u001b[2J","kind":"midi"}]}`,
		"bluetooth.list":    `{"result":[]}`,
		"bluetooth.pair ev": `{"result":{"name":"EV-1-WL","paired":true,"connected":true}}`,
		"hotspot":           `{"result":{"on":true}}`,
		"hotspot.code":      `{"result":{"network":"Treadle K3QF","password":"sesame","code":["1"]}}`,
		"gig.off":           `{"result":{}}`,
	})
	for _, c := range []struct {
		line, says string
		status     int
	}{
		{"pair", "EV?[2J  C0:01  midi  not paired", 0},
		{"pair --list", "No pedals", 0},
		{"pair ev", "paired, connected", 0},
		{"pair --forget", "needs a pedal's name", 2},
		{"hotspot", "standing by", 0},
		{"hotspot up", "invalid argument", 2},
		{"gig off", "Gig mode is off", 0},
		// These two cut the player off before any reply.
		{"hotspot on", `"Treadle K3QF" with the password sesame`, 1},
		{"gig on", "Hold any footswitch", 1},
	} {
		var said bytes.Buffer
		root := newRoot()
		root.SetArgs(append(strings.Fields(c.line), "--socket", socket))
		root.SetOut(&said)
		root.SetErr(&said)
		if status := execute(t.Context(), root); status != c.status || !strings.Contains(said.String(), c.says) {
			t.Errorf("%s: status %d, and %q; want %d, and %q", c.line, status, said.String(), c.status, c.says)
		}
	}
}
