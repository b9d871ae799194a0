package config

import (
	"maps"
	"os"
	"strings"
	"testing"

	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/store"
	"treadle/firmware/internal/teach"
)

func TestSettingsComeBackAsTheyWereGiven(t *testing.T) {
	folder := store.Open(t.TempDir())
	want := map[string]string{Controls: "default"}
	for _, changes := range []map[string]string{
		{},
		{"audio.buffer": "128", "audio.device": `Café "Solo" #2 \ USB`, "audio.input": "1,2", "midi_out": "007"},
		{"audio.buffer": "", "audio.periods": "4"},
	} {
		if _, err := Change(folder, changes); err != nil {
			t.Fatal(err)
		}
		maps.Copy(want, changes)
		maps.DeleteFunc(want, func(_, value string) bool { return value == "" })
		if got, warning := Read(folder); !maps.Equal(got, want) || warning != "" {
			t.Errorf("after %v: %v, %s", changes, got, warning)
		}
	}
	for _, bad := range []map[string]string{{"audio.rate": "44100", Controls: "../../etc/passwd"}, {"audio.rate\n[x]": "1"}, {"format": "9"}} {
		_, err := Change(folder, bad)
		if got, _ := Read(folder); err == nil || !maps.Equal(got, want) {
			t.Errorf("%q says %v, and leaves %v", bad, err, got)
		}
	}
}

func TestChangingTheMapNeverLosesWhatWasLearned(t *testing.T) {
	folder := store.Open(t.TempDir())
	const first, second = "[[midi]]\ncc = 4\ntarget = \"position\"\n", "[[midi]]\ncc = 5\ntarget = \"position\"\n"
	for _, step := range []struct {
		learn, choose string
		said, holds   string
	}{
		{"", "FCB1010", "", "cc = 27"},
		{first, "default", "controls=learned-1", "cc = 11"},
		{second, "learned-1", "controls=learned-2", "cc = 4\n"},
		{"", "learned-2", "", "cc = 5\n"},
		{first, "fbv", "", "[[midi]]"}, // it is kept already
	} {
		if step.learn != "" {
			if err := os.WriteFile(folder.Path(teach.ControlsFile), []byte(step.learn), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		said, err := Change(folder, map[string]string{Controls: step.choose})
		inUse, _, _ := store.Load(folder, teach.ControlsFile, controls.Parse)
		values, _ := Read(folder)
		if err != nil || !strings.Contains(said, step.said) || step.said == "" && said != "" ||
			!strings.Contains(string(inUse.TOML()), step.holds) || values[Controls] != strings.ToLower(step.choose) {
			t.Errorf("choosing %s says %q, %v, and plays %s:\n%s", step.choose, said, err, values[Controls], inUse.TOML())
		}
	}
}
