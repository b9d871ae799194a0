package backup

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"treadle/firmware/internal/archive"
	"treadle/firmware/internal/store"
)

type files = map[string]string

func furnished(t *testing.T, with ...files) *store.Folder {
	folder := store.Open(t.TempDir())
	for _, some := range with {
		for name, text := range some {
			path := folder.Path(name)
			if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
				t.Fatal(err)
			}
		}
	}
	return folder
}

func contents(t *testing.T, of fs.FS) files {
	all := files{}
	if err := fs.WalkDir(of, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(of, name)
		all[name] = string(data)
		return err
	}); err != nil {
		t.Fatal(err)
	}
	return all
}

// zipped takes names and texts in turn.
func zipped(mode fs.FileMode, namesAndTexts ...string) []byte {
	var out bytes.Buffer
	z := zip.NewWriter(&out)
	for i := 0; i < len(namesAndTexts); i += 2 {
		h := &zip.FileHeader{Name: namesAndTexts[i]}
		h.SetMode(mode)
		w, _ := z.CreateHeader(h)
		_, _ = io.WriteString(w, namesAndTexts[i+1])
	}
	z.Close()
	return out.Bytes()
}

func restore(folder *store.Folder, data []byte) (string, error) {
	return Restore(folder, "b.zip", bytes.NewReader(data), int64(len(data)), func() {})
}

func TestAPlayerMovesToASpareUnit(t *testing.T) {
	made := files{
		"state.toml": "s", "config.toml": "c", "presets/café.toml": "p", "setlists/friday.toml": "f", "controls/learned-1.toml": "l",
		"amps/Plexi.nam": strings.Repeat("weights", 20000), "cabs/4x12.wav": "w",
		"controls.toml": "damaged", "controls.toml.good": "the one in use",
	}
	private := files{"web-secret": "S", "wireless.toml": "W", "wireless.toml.bad": "W", "notes.txt": "N", ".lock": ""}
	old := furnished(t, made, private, files{"state.toml.good": "s", "presets/.draft-1": "d", "replaced/1/state.toml": "r"})

	snapshot, err := Take(old)
	if err != nil {
		t.Fatal(err)
	}
	defer snapshot.Close()
	if err := old.Save("state.toml", []byte("a save while the phone downloads")); err != nil {
		t.Fatal(err)
	}
	var packed bytes.Buffer
	if size, err := snapshot.WriteTo(&packed); err != nil || size != snapshot.Size {
		t.Fatalf("it promises %d bytes and writes %d, %v", snapshot.Size, size, err)
	}
	z, err := zip.NewReader(bytes.NewReader(packed.Bytes()), snapshot.Size)
	if err != nil {
		t.Fatal(err)
	}
	if got := contents(t, z); !maps.Equal(got, made) {
		t.Errorf("the backup holds %.20q", got)
	}

	spare := furnished(t, private, files{"presets/other.toml": "o", "tuner.toml": "t", "state.toml.good": "g"})
	said, err := restore(spare, packed.Bytes())
	want := files{"replaced/1/presets/other.toml": "o", "replaced/1/tuner.toml": "t", "replaced/1/state.toml.good": "g"}
	maps.Copy(want, made)
	maps.Copy(want, private)
	if got := contents(t, os.DirFS(spare.Path("."))); err != nil || !maps.Equal(got, want) || !strings.Contains(said, spare.Path("replaced/1")) {
		t.Errorf("the restore says %q, %v, and leaves %.20q", said, err, got)
	}
}

func TestAnArchiveThatADesktopPackedAgainIsRestored(t *testing.T) {
	folder := furnished(t)
	said, err := restore(folder, zipped(0o600, `gig\presets\a.toml`, "a", "gig/state.toml", "s", "__MACOSX/gig/._a", "x", "gig/.DS_Store", "x", "gig/web-secret", "S", "gig/wireless.toml", "W"))
	if got := contents(t, os.DirFS(folder.Path("."))); err != nil || !maps.Equal(got, files{"presets/a.toml": "a", "state.toml": "s"}) || !strings.Contains(said, "left out 2") {
		t.Errorf("it says %q, %v, and leaves %q", said, err, got)
	}
}

func TestABadArchiveChangesNothing(t *testing.T) {
	after := func(name, text string) []byte { return zipped(0o600, "state.toml", "new", name, text) }
	var crowd []string
	for i := range archive.MostFiles + 1 {
		crowd = append(crowd, fmt.Sprint("presets/", i), "")
	}
	var bomb bytes.Buffer
	z := zip.NewWriter(&bomb)
	for i := range 17 {
		_, _ = z.CreateRaw(&zip.FileHeader{Name: fmt.Sprint("amps/", i), Method: zip.Deflate, UncompressedSize64: mostFileBytes})
	}
	z.Close()
	whole := after("presets/a.toml", "a whole preset")
	for _, c := range []struct {
		data []byte
		want string
	}{
		{nil, "not a zip"},
		{whole[:len(whole)-30], "cut short"},
		{bytes.Replace(whole, []byte("whole"), []byte("wrong"), 1), `"presets/a.toml": it is damaged`},
		{after("../outside.toml", ""), "leaves the state folder"},
		{after("presets/../../outside.toml", ""), "leaves the state folder"},
		{after(`presets\..\..\outside.toml`, ""), "leaves the state folder"},
		{after("/outside.toml", ""), "leaves the state folder"},
		{after(`C:\outside.toml`, ""), "leaves the state folder"},
		{zipped(fs.ModeSymlink, "presets", ".."), "is a link"},
		{after("./state.toml", ""), "twice"},
		{zipped(0o600, "state.toml", "", "presets/a", "", "presets/a/b", ""), "cannot write"},
		{after("presets/a.toml", strings.Repeat(" ", 1<<20+1)), "too large"},
		{bomb.Bytes(), "too large"},
		{zipped(0o600, crowd...), "more than 10000 files"},
		{zipped(0o600, "Plexi.nam", "{}"), "not a backup"},
		{zipped(0o600, "pack/cabs/V30.wav", "RIFF"), "not a backup"},
		{zipped(0o600, "one/funk.toml", ""), "not a backup"},
		{zipped(0o600, "presets/funk.toml", ""), "not a backup"},
	} {
		before := files{"state.toml": "old", "presets/b.toml": "old"}
		folder := furnished(t, before)
		_, err := restore(folder, c.data)
		if got := contents(t, os.DirFS(folder.Path("."))); err == nil || !strings.Contains(err.Error(), c.want) || !maps.Equal(got, before) {
			t.Errorf("want %q: it says %v, and leaves %q", c.want, err, got)
		}
	}
}
