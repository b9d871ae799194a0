package library

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"treadle/firmware/internal/store"
	"treadle/firmware/remote"
)

// readText takes each byte of a file for a sample.
func readText(file io.Reader, name string, _ float64) (int, [][]float32, string, error) {
	text, _ := io.ReadAll(file)
	if string(text) == "broken" {
		return 0, nil, "", errors.New(name + " is not a WAV file")
	}
	var samples []float32
	for _, b := range text {
		samples = append(samples, float32(b)/256)
	}
	return 48000, [][]float32{samples}, "", nil
}

// pack takes names and texts in turn.
func pack(namesAndTexts ...string) string {
	var out bytes.Buffer
	z := zip.NewWriter(&out)
	for pair := range slices.Chunk(namesAndTexts, 2) {
		w, _ := z.Create(pair[0])
		_, _ = io.WriteString(w, pair[1])
	}
	z.Close()
	return out.String()
}

func TestWhatPlayersUploadLandsInTheLibraryAndNowhereElse(t *testing.T) {
	for _, c := range []struct {
		story string
		r     remote.Request
		data  string
		files []string // beside Mine.wav
		says  string
	}{
		{"a download", remote.Request{Name: "/home/al/V30 (SM57).WAV"}, "a", []string{"V30 (SM57).wav"}, ""},
		{"the same file again", remote.Request{Name: "mine.wav"}, "mine", nil, ""},
		{"another of that name", remote.Request{Name: "MINE.wav"}, "b", nil, "--replace"},
		{"in its place", remote.Request{Name: "MINE.wav", Replace: true}, "b", nil, ""},
		{"a name that is a path", remote.Request{Name: "a.wav", To: "../../state.toml"}, "a", []string{"state.toml.wav"}, ""},
		{"a Windows path with a bell in it", remote.Request{Name: `C:\IRs\a` + "\a" + `b?.wav`}, "a", []string{"a-b.wav"}, ""},
		{"a very long name", remote.Request{Name: "x" + strings.Repeat("é", 300)}, "a", []string{"x" + strings.Repeat("é", 59) + ".wav"}, ""},
		{"no name", remote.Request{Name: "..wav"}, "a", nil, "needs a name"},
		{"the speaker's name", remote.Request{Name: "Built-in.wav"}, "a", nil, "needs a name of its own"},
		{"silence", remote.Request{Name: "hush.wav"}, "\x00\x00", nil, "silent"},
		{"too much", remote.Request{Name: "song.wav"}, strings.Repeat("a", mostFileBytes+1), nil, "at most 16 MiB"},
		{
			"a pack from a Mac", remote.Request{Name: "p.zip"},
			pack("P/44/V30.wav", "a", "P/48/V30.wav", "b", "P/48/G12.wav", "c", "__MACOSX/P/._V30.wav", "x", "P/manual.pdf", "x", "P/bad.wav", "broken"),
			[]string{"44 V30.wav", "48 V30.wav", "G12.wav"}, `left out "P/bad.wav" is not a WAV`,
		},
		{"paths that lead out", remote.Request{Name: "p.zip"}, pack("../../up.wav", "a", "/etc/root.wav", "b", `..\win.wav`, "c"), []string{"root.wav", "up.wav", "win.wav"}, ""},
		{"one name twice", remote.Request{Name: "p.zip", Replace: true}, pack("a.wav", "a", "A.wav", "b"), []string{"a.wav"}, "already a different"},
		{"a pack of captures", remote.Request{Name: "p.zip"}, pack("Plexi.nam", "{}"), nil, "p.zip: it holds no .wav file"},
		{"a pack under one name", remote.Request{Name: "p.zip", To: "x"}, pack("a.wav", "a", "b.wav", "b"), nil, "cannot share"},
		{"a pack cut short", remote.Request{Name: "p.zip"}, pack("a.wav", "a")[:40], nil, "cut short"},
		{"a pack that swells", remote.Request{Name: "p.zip"}, pack("a.wav", strings.Repeat("a", mostFileBytes+1)), nil, "at most 16 MiB"},
	} {
		root := t.TempDir()
		l := Library{Folder: store.Open(filepath.Join(root, "var", "state")), ReadWAV: readText}
		if err := l.Folder.Put("cabs/Mine.wav", []byte("mine")); err != nil {
			t.Fatal(err)
		}
		result, err := l.Import(Cab, c.r, strings.NewReader(c.data), int64(len(c.data)))
		said := strings.Join(result.Notes, "\n")
		if err != nil {
			said = err.Error()
		}
		var files []string
		_ = filepath.WalkDir(root, func(path string, entry os.DirEntry, _ error) error {
			if !entry.IsDir() {
				files = append(files, strings.TrimPrefix(path, l.Folder.Path("cabs")+string(filepath.Separator)))
			}
			return nil
		})
		if want := slices.Sorted(slices.Values(append(c.files, "Mine.wav"))); !slices.Equal(files, want) || !strings.Contains(said, c.says) || c.says == "" && said != "" {
			t.Errorf("%s: it says %q, and leaves %q", c.story, said, files)
		}
		if kept, _ := os.ReadFile(l.Folder.Path("cabs/Mine.wav")); (string(kept) != "mine") != (c.story == "in its place") {
			t.Errorf("%s: Mine.wav holds %q", c.story, kept)
		}
	}
}

func TestANameIsNeverAPath(t *testing.T) {
	l := Library{Folder: store.Open(t.TempDir()), ReadWAV: readText}
	if err := errors.Join(l.Folder.Put("cabs/V30.WAV", []byte("a")), l.Folder.Put("outside.wav", []byte("a"))); err != nil {
		t.Fatal(err)
	}
	for name, says := range map[string]string{
		"V30": "", " v30.wav": "", "V31": `did you mean "V30"`, "": "has no cab",
		"../outside": "not a path", l.Folder.Path("outside.wav"): "not a path", "../cabs/V30.WAV": "not a path",
	} {
		f, err := l.Find(Cab, name)
		if says == "" && (err != nil || f.Name != "V30") || says != "" && (!errors.As(err, new(MissingError)) || !strings.Contains(err.Error(), says)) {
			t.Errorf("%q finds %q, %v", name, f.Name, err)
		}
	}
}
