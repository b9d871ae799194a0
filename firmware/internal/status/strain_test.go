package status

import (
	"strings"
	"testing"

	"treadle/firmware/remote"
)

func TestTheLoadWarnsBeforeItDropsOut(t *testing.T) {
	var s strain
	for _, step := range []struct {
		story      string
		looks      int // of a quarter of a second
		load, peak float64
		want       string
	}{
		{"a light sound", 40, 0.3, 0.5, ""},
		{"one hiccup, which stays in the figures for a second", 5, 0.3, 2, ""},
		{"and is over", 1, 0.3, 0.5, ""},
		{"a heavy sound", 8, 0.78, 0.85, "takes 78% of the audio thread's time, and 85% in its slow buffers"},
		{"which wavers", 8, 0.72, 0.8, "78%"},
		{"a block is switched off", 1, 0.5, 0.6, ""},
		{"a sound that is light but uneven", 8, 0.4, 0.95, "audio.buffer=128"},
	} {
		var got string
		for range step.looks {
			got = s.look(&remote.Audio{Buffer: 64, Load: step.load, LoadPeak: step.peak})
		}
		if !strings.Contains(got, step.want) || step.want == "" && got != "" {
			t.Errorf("%s: %q", step.story, got)
		}
	}
}
