package store

import (
	"io"
	"io/fs"
	"maps"
	"os"
	"strings"
	"testing"
)

func contents(t *testing.T, dir string) map[string]string {
	all := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && name != ".lock" {
			data, _ := os.ReadFile(dir + "/" + name)
			all[name] = string(data)
		}
		return err
	}))
	return all
}

func TestASwapIsAllOrNothingWhereverThePowerFails(t *testing.T) {
	before := map[string]string{"secret": "stays", "state.toml": "old", "gone.toml": "old", "presets/a.toml": "old", "presets/b.toml": "old"}
	after := map[string]string{
		"secret": "stays", "state.toml": "new", "presets/a.toml": "new", "amps/c.nam": "new",
		"replaced/1/state.toml": "old", "replaced/1/gone.toml": "old", "replaced/1/presets/a.toml": "old", "replaced/1/presets/b.toml": "old",
	}
	swap := func(f *Folder) (string, error) {
		s, err := f.BeginSwap()
		if err != nil {
			return "", err
		}
		defer s.Discard()
		for _, name := range []string{"state.toml", "presets/a.toml", "amps/c.nam"} {
			if err := s.Add(name, func(w io.Writer) error { _, err := io.WriteString(w, "new"); return err }); err != nil {
				return "", err
			}
		}
		return s.Commit([]string{"state.toml", "gone.toml", "presets"})
	}
	for failAt, finished := 1, false; !finished; failAt++ {
		for _, powerCut := range []bool{false, true} {
			dir := t.TempDir()
			for name, text := range before {
				must(t, (&Folder{dir: dir, disk: &failingDisk{failAt: 1 << 30}}).Put(name, []byte(text)))
			}
			d := &failingDisk{failAt: failAt, powerCut: powerCut}
			kept, err := swap(&Folder{dir: dir, disk: d})
			if finished = len(d.steps) < failAt; finished && (err != nil || kept != dir+"/replaced/1") {
				t.Fatalf("a whole swap keeps %q, %v", kept, err)
			}
			want := before
			if err == nil || strings.Contains(err.Error(), "next starts") {
				want = after
			}
			claimed(t, dir)
			if got := contents(t, dir); !maps.Equal(got, want) {
				t.Fatalf("%v, power cut %v, says %v: the next start finds %v", d.steps, powerCut, err, got)
			}
		}
	}
}
