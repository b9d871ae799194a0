package store

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// failingDisk fails one step, and with powerCut every later one too. A file
// holds only what was synced, and half of a write that failed.
type failingDisk struct {
	failAt   int
	powerCut bool
	steps    []string
}

func (d *failingDisk) step(name string, do func() error) error {
	d.steps = append(d.steps, name)
	if n := len(d.steps); n == d.failAt || d.powerCut && n > d.failAt {
		return &os.PathError{Op: name, Path: "draft", Err: syscall.ENOSPC}
	}
	return do()
}

func (d *failingDisk) MkdirAll(p string) error {
	return d.step("mkdir", func() error { return realDisk{}.MkdirAll(p) })
}
func (d *failingDisk) Remove(p string) error {
	return d.step("remove", func() error { return os.Remove(p) })
}
func (d *failingDisk) RemoveAll(p string) error {
	return d.step("removeall", func() error { return os.RemoveAll(p) })
}
func (d *failingDisk) SyncDir(string) error { return d.step("syncdir", func() error { return nil }) }
func (d *failingDisk) Rename(from, to string) error {
	return d.step("rename", func() error { return os.Rename(from, to) })
}

func (d *failingDisk) Create(p string) (file, error) {
	return &cachedFile{disk: d, path: p}, d.step("create", func() error { return os.WriteFile(p, nil, 0o600) })
}

type cachedFile struct {
	disk  *failingDisk
	path  string
	cache []byte
}

func (f *cachedFile) Write(data []byte) (int, error) {
	_ = os.WriteFile(f.path, data[:len(data)/2], 0o600)
	return len(data), f.disk.step("write", func() error { f.cache = bytes.Clone(data); return nil })
}

func (f *cachedFile) Sync() error {
	return f.disk.step("sync", func() error { return os.WriteFile(f.path, f.cache, 0o600) })
}
func (f *cachedFile) Close() error { return f.disk.step("close", func() error { return nil }) }

func firstLine(_ string, data []byte) (string, error) {
	if bytes.Contains(data, []byte("typo")) {
		return "", errors.New("a typo")
	}
	line, _, _ := strings.Cut(string(data), "\n")
	return line, nil
}

func claimed(t *testing.T, dir string) *Folder {
	f := Open(dir)
	if err := f.Claim(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(f.Release)
	return f
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestEveryStepOfASaveFailsInTurn(t *testing.T) {
	const name = "presets/funk.toml"
	for _, old := range []string{"", "old\n", "old\n# a comment to keep\n"} {
		for failAt, finished := 1, false; !finished; failAt++ {
			for _, powerCut := range []bool{false, true} {
				dir := t.TempDir()
				if old != "" {
					must(t, Open(dir).Save(name, []byte(old)))
				}
				d := &failingDisk{failAt: failAt, powerCut: powerCut}
				err := (&Folder{dir: dir, disk: d}).Save(name, []byte("new\n"))
				if finished = len(d.steps) < failAt; finished {
					if steps := strings.Join(d.steps, " "); err != nil || !strings.HasSuffix(steps, strings.Repeat(" create write sync close rename syncdir", 2)[1:]) {
						t.Errorf("a whole save is %q, %v", steps, err)
					}
				} else if err == nil || !strings.Contains(err.Error(), "funk.toml") || !strings.Contains(err.Error(), "no space left") {
					t.Errorf("%v: the save says %v", d.steps, err)
				}

				got, found, warning := Load(claimed(t, dir), name, firstLine)
				if warning != "" || got != "new" && (finished || found != (old != "") || found && got != "old") {
					t.Errorf("%v, power cut %v: loads %q, %s", d.steps, powerCut, got, warning)
				}
				if drafts, _ := filepath.Glob(filepath.Join(dir, "presets", draftPrefix+"*")); drafts != nil {
					t.Errorf("%v: drafts are left after a restart", d.steps)
				}
			}
		}
	}
}

func TestAFileCutShortAnywhereFallsBackToItsLastGoodCopy(t *testing.T) {
	f := claimed(t, t.TempDir())
	must(t, f.Save("a.toml", []byte("first\nsecond\n")))
	whole, _ := os.ReadFile(f.Path("a.toml"))
	for length := range len(whole) - 1 {
		must(t, os.WriteFile(f.Path("a.toml"), whole[:length], 0o600))
		got, _, warning := Load(f, "a.toml", func(_ string, data []byte) (string, error) { return string(data), nil })
		if kept, _ := os.ReadFile(f.Path("a.toml")); got != string(whole) || !strings.Contains(warning, "a.toml") || len(kept) != length {
			t.Errorf("cut at %d: %q, %q", length, got, warning)
		}
	}
}

func TestEditsByHand(t *testing.T) {
	f := claimed(t, t.TempDir())
	edit := func(text string) (string, string) {
		must(t, os.WriteFile(f.Path("a.toml"), []byte(text), 0o600))
		got, _, warning := Load(f, "a.toml", firstLine)
		return got, warning
	}
	beside := func(suffix string) string {
		data, _ := os.ReadFile(f.Path("a.toml" + suffix))
		return string(data)
	}
	if got, warning := edit("typo"); got != "" || !strings.Contains(warning, "passed over") {
		t.Errorf("a bad file with no good copy: %q, %q", got, warning)
	}
	edit("mine\nmore\n")
	if got, warning := edit("mine\n"); got != "mine" || warning != "" {
		t.Errorf("deleting the last line: %q, %q", got, warning)
	}
	if got, warning := edit("mi"); got != "mine" || !strings.Contains(warning, "cut short") {
		t.Errorf("cut inside a line: %q, %q", got, warning)
	}
	if got, warning := edit("a typo # why"); got != "mine" || !strings.Contains(warning, "last good copy") {
		t.Errorf("a bad edit: %q, %q", got, warning)
	}
	must(t, f.Save("a.toml", []byte("saved\n")))
	if beside(badSuffix) != "a typo # why" || beside(bakSuffix) != "a typo # why" {
		t.Errorf("a save lost the edit: %q, %q", beside(badSuffix), beside(bakSuffix))
	}
	must(t, f.Delete("a.toml"))
	if _, found, _ := Load(f, "a.toml", firstLine); found {
		t.Error("a deleted file came back")
	}
}

func TestOnePedalAtATime(t *testing.T) {
	dir := t.TempDir()
	first := claimed(t, dir)
	if err := Open(dir).Claim(); !errors.Is(err, ErrTaken) {
		t.Errorf("a second claim: %v", err)
	}
	first.Release()
	claimed(t, dir)
}
