package main

import (
	"encoding/json"
	"strings"
	"testing"
	"testing/fstest"

	"treadle/board/health"
	"treadle/firmware/remote"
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
	for _, topic := range []string{"sound card", "MIDI", "GPIO", "SPI", "groups", "real time", "memory", "governor", "power", "heat", "pedal"} {
		if !topics[topic] {
			t.Errorf("%s was not checked", topic)
		}
	}

	stdout, stderr, status := r.try("doctor", "--board", "desktop", "--audio", "no such card")
	if status != 1 || !strings.HasPrefix(stdout, "fail  sound card") || !strings.Contains(stdout, "-> ") || strings.Count(stderr, "\n") != 1 {
		t.Errorf("exit %d:\n%s%s", status, stdout, stderr)
	}
}

func TestDoctorCallsAPedalHealthyOnlyWhileSoundFlows(t *testing.T) {
	r := newRig(t)
	r.env = append(r.env, "JACK_DEFAULT_SERVER=treadle-test-none")
	says := func(status int, words string, args ...string) {
		t.Helper()
		if stdout, stderr, got := r.try(append([]string{"doctor"}, args...)...); got != status || !strings.Contains(strings.Join(strings.Fields(stdout), " "), words) {
			t.Errorf("%q: exit %d, want %d and %q:\n%s%s", args, got, status, words, stdout, stderr)
		}
	}
	says(0, "warn pedal none is running", "--board", "virtual")
	says(1, "fail pedal no pedal is running", "--board", "virtual", "--socket", string(r.client))
	r.start("--board", "virtual")
	r.await("sound", playing)
	says(0, "ok pedal sound flows through virtual at 48000 Hz, 64 frames x 3 periods", "--socket", string(r.client))
	r.stop()
	r.start("--board", "virtual", "--audio", "nonesuch")
	r.await("a reason", func(s remote.Status) bool { return strings.Contains(s.Reason, "nonesuch") })
	says(1, `fail pedal no sound is flowing: no sound card named "nonesuch"`)
	says(1, `fail sound card "nonesuch"`)
}

func TestDoctorPassesOnAPedalsWarningsOnce(t *testing.T) {
	s := &remote.Status{State: "playing", Warnings: []string{
		"too hot; cool it", "input 1 is silent; use input 2", "the card keeps dropping out even so; 'treadle doctor' looks for the cause",
	}}
	got := doctorPedal(s, nil, []health.Finding{{Says: "too hot"}})
	if len(got) != 2 || got[0].Verdict != health.Broken || strings.Contains(got[0].Mend, "doctor") || got[1].Mend != "use input 2" {
		t.Errorf("got %+v", got)
	}
}

func TestDoctorShowsTheLastFailure(t *testing.T) {
	const reason = "2026-03-01 21:45:10 UTC: the pedal hung, and the watchdog ended it"
	got := doctorLastFailure(fstest.MapFS{"var/log/treadle/last-failure": {Data: []byte(reason + "\nplaying on Scarlett\n")}})
	if len(got) != 1 || got[0].Says != reason || got[0].Verdict != health.Doubtful || doctorLastFailure(fstest.MapFS{}) != nil {
		t.Errorf("got %+v", got)
	}
}
