package notices

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"treadle/firmware/remote"
)

func TestALooseCableCannotFloodTheLog(t *testing.T) {
	var said strings.Builder
	n := NewLog(&said)
	for range 100 {
		n.Record(&remote.Status{State: "waiting", Reason: "no card"})
	}
	if said.String() != "waiting: no card\n" {
		t.Errorf("a steady state logs %q", said.String())
	}
	for replug := range 1000 {
		n.Record(&remote.Status{State: "playing", MIDI: []string{fmt.Sprint("port ", replug)}})
	}
	if lines := strings.Count(said.String(), "\n"); lines < 10 || lines > 30 {
		t.Errorf("1000 replugs log %d lines", lines)
	}
}

func TestAWarningThatCameAndWentStaysUntilItIsRead(t *testing.T) {
	n := new(Board)
	n.Set("health", "governor", "undervoltage")
	n.Once("governor", "undervoltage")
	n.Set("health", "governor")
	for i, step := range []struct {
		read bool
		want []string
	}{
		{false, []string{"governor", "undervoltage"}}, {true, []string{"governor", "undervoltage"}}, {true, []string{"governor"}},
	} {
		if got := n.AddTo(nil, step.read); !slices.Equal(got, step.want) {
			t.Errorf("look %d: %q", i, got)
		}
	}
}
