package firmware

import (
	"fmt"
	"log"
	"slices"
	"strings"
	"testing"

	"treadle/firmware/remote"
)

func TestALooseCableCannotFloodTheLog(t *testing.T) {
	var said strings.Builder
	n := newNotices(log.New(&said, "", 0))
	for range 100 {
		n.record(&remote.Status{State: "waiting", Reason: "no card"})
	}
	if said.String() != "waiting: no card\n" || !n.faulty.Load() {
		t.Errorf("a steady state logs %q", said.String())
	}
	for replug := range 1000 {
		n.record(&remote.Status{State: "playing", MIDI: []string{fmt.Sprint("port ", replug)}})
	}
	if lines := strings.Count(said.String(), "\n"); lines < 10 || lines > 30 || n.faulty.Load() {
		t.Errorf("1000 replugs log %d lines", lines)
	}
}

func TestAWarningThatCameAndWentStaysUntilItIsRead(t *testing.T) {
	n := newNotices(nil)
	n.set("health", "governor", "undervoltage")
	n.once("governor", "undervoltage")
	n.set("health", "governor")
	for i, step := range []struct {
		read bool
		want []string
	}{
		{false, []string{"governor", "undervoltage"}}, {true, []string{"governor", "undervoltage"}}, {true, []string{"governor"}},
	} {
		if got := n.addTo(nil, step.read); !slices.Equal(got, step.want) {
			t.Errorf("look %d: %q", i, got)
		}
	}
}
