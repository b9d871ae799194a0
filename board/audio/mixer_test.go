//go:build unix

package audio

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"treadle/board/internal/alsa"
)

func TestTheMixersComplaintIsPassedOnAndNoShellSeesTheNames(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("PATH", dir)
	levels := []Level{{"Mic `id`; x", "-6dB"}}
	if got := setMixer(t.Context(), alsa.Amixer, 1, levels); len(got) != 1 || !strings.Contains(got[0], "alsa-utils") {
		t.Errorf("with no amixer: %q", got)
	}
	script := "#!/bin/sh\necho \"amixer: Unable to find <$6> <$7>\" >&2\nexit 1\n"
	if err := os.WriteFile(filepath.Join(dir, "amixer"), []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	if got := setMixer(t.Context(), alsa.Amixer, 1, levels); len(got) != 1 || !strings.Contains(got[0], ": Unable to find <Mic `id`; x> <-6dB>;") {
		t.Errorf("with no such control: %q", got)
	}
	if got := setMixer(t.Context(), alsa.Amixer, -1, levels); len(got) != 1 || !strings.Contains(got[0], "not an ALSA card") {
		t.Errorf("through JACK: %q", got)
	}
}
