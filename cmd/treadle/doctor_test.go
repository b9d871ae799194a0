package main

import (
	"encoding/json"
	"strings"
	"testing"

	"treadle/board/health"
)

func TestDoctorPassesTheVirtualBoardAndFailsAMissingCard(t *testing.T) {
	r := newRig(t)
	r.env = append(r.env, "JACK_DEFAULT_SERVER=treadle-test-none")
	var findings []health.Finding
	if err := json.Unmarshal([]byte(r.run("doctor", "--board", "virtual", "--json")), &findings); err != nil {
		t.Fatal(err)
	}
	topics := map[string]bool{}
	for _, f := range findings {
		topics[f.Topic] = true
	}
	for _, topic := range []string{"sound card", "MIDI", "GPIO", "SPI", "groups", "real time", "memory", "governor", "power", "heat"} {
		if !topics[topic] {
			t.Errorf("%s was not checked", topic)
		}
	}

	stdout, stderr, status := r.try("doctor", "--board", "desktop", "--audio", "no such card")
	if status != 1 || !strings.HasPrefix(stdout, "fail  sound card") || !strings.Contains(stdout, "-> ") || strings.Count(stderr, "\n") != 1 {
		t.Errorf("exit %d:\n%s%s", status, stdout, stderr)
	}
}
