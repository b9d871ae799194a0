package settings

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"treadle/firmware/internal/words"
)

type row struct {
	CC     int    `toml:"cc"`
	Target string `toml:"target"`
}

type sample struct {
	Name string `toml:"name"`
	Wah  struct {
		Q       float64 `toml:"q"`
		LevelDB float64 `toml:"level_db"`
		Enabled bool    `toml:"enabled"`
	} `toml:"wah"`
	MIDI []row `toml:"midi"`
}

const clean = `format = 1
name = "Café funk"

[wah]
q = 0.5
level_db = -24
enabled = true

[[midi]]
cc = 11
target = "position"

[[midi]]
cc = 80
target = "mode"
`

func encoded(to encoding.Encoding) string {
	text, _ := to.NewEncoder().String(clean)
	return text
}

func changed(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }

func TestFilesAsPeopleSaveThemMeanTheSame(t *testing.T) {
	var want sample
	if err := toml.Unmarshal([]byte(clean), &want); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"clean":             clean,
		"byte-order mark":   "\ufeff" + clean,
		"UTF-16":            encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 big-endian": encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16, no mark":   encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"Windows-1252":      encoded(charmap.Windows1252),
		"CRLF":              changed("\n", "\r\n"),
		"CR":                changed("\n", "\r"),
		"capitals":          changed("[wah]", "[WAH]", "q =", "Q =", "true", "True", "[[midi]]", "[[Midi]]"),
		"quoted numbers":    changed("0.5", `"0.5"`, "11", `" 11 "`, "format = 1", `format = "1"`),
		"on":                changed("true", "on # engaged"),
		"bare words":        changed(`"position"`, "position", "0.5", ".5"),
		"a typeset minus":   changed("-24", "−24"),
		"hexadecimal":       changed("80", "0x50"),
		"format 2":          changed("format = 1", "format = 2"),
		"no format":         changed("format = 1\n", ""),
		"inline tables":     `name = 'Café funk'` + "\nwah = {q = 0.5, level_db = -24, enabled = true}\n" + `midi = [{cc = 11, target = "position"}, {cc = 80, target = "mode"}]`,
	} {
		var got sample
		if err := Decode("p.toml", []byte(text), &got, nil); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestAHeadingBelongsToTheLatestRow(t *testing.T) {
	const text = "[[song]]\n[song.wah]\nq = 2\n[[song.midi]]\ncc = 1\n[[song]]\n[[song.midi]]\ncc = 2\n[[song.midi]]\ncc = 3\n[song.wah]\nq = 5"
	var got, want struct {
		Songs []sample `toml:"song"`
	}
	if err := toml.Unmarshal([]byte(text), &want); err != nil {
		t.Fatal(err)
	}
	if err := Decode("p.toml", []byte(text), &got, nil); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestMistakesGetTheLineAndTheCause(t *testing.T) {
	for text, want := range map[string]string{
		changed("0.5", "0,5"):                     "p.toml, line 5: 0,5 has a comma",
		changed("0.5", `"0,5"`):                   "line 5: wah.q: 0,5 has a comma",
		changed(`"mode"`, "“mode”"):               "line 15: curly quotes",
		changed("q = ", "q\u00a0= "):              "line 5: a no-break",
		changed("0.5", "nan"):                     `line 5: wah.q: "nan" is not a number`,
		changed("level_db", "level"):              `line 6: unknown key "level" in wah; did you mean level_db?`,
		changed("level_db", "Q"):                  "line 6: wah.q is already on line 5",
		changed("cc = 80", "cc = 80.5"):           "line 14: midi.cc: 80.5 is not a whole number",
		changed("true", "maybe"):                  "line 7: wah.enabled: \"maybe\" is neither on nor off",
		changed("[wah]", "[[wah]]"):               "line 4: there is only one wah",
		changed("0.5", "[1, 2]"):                  "line 5: wah.q takes one value",
		"[midi]\ncc = 1":                          "line 1: there can be several of midi",
		"novelty = 1\nformat = 3":                 "line 2: format 3 is newer",
		"```toml\n" + clean:                       "line 1: a code fence",
		" \n":                                     "it is empty",
		changed("funk", "f\xfcnk"):                "line 2: the file is neither UTF-8 nor",
		"name = \"\xd4\xe0\xed\xea\"":             "line 1: the file is neither UTF-8 nor",
		"name = \"cut sh":                         "line 1:",
		"name = \"a\"\n\x00\x00\x00":              "NUL",
		`{\rtf1\ansi name = "a"}`:                 "rich text",
		strings.Repeat("[[midi]]\n", 10_001):      "more than 10000 keys",
		"#" + strings.Repeat("-", mostBytes):      "over 1 MiB",
		"name = " + strings.Repeat("[", 900_000):  "line 1:",
		"name = " + strings.Repeat("{a=", 30_000): "line 1:",
	} {
		err := Decode("p.toml", []byte(text), new(sample), nil)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestACheckIsGivenTheLineOfItsKey(t *testing.T) {
	for key, want := range map[string]string{
		"midi.1.target": "p.toml, line 15: wrong",
		"midi.1.heel":   "p.toml, line 13: wrong",
		"absent":        "p.toml: wrong",
	} {
		err := Decode("p.toml", []byte(clean), new(sample), func() error { return words.AtKey(key, errors.New("wrong")) })
		if fmt.Sprint(err) != want {
			t.Errorf("%s: got %v, want %s", key, err, want)
		}
	}
}

func TestTextInsideALongStringIsLeftAlone(t *testing.T) {
	var got sample
	if err := Decode("p.toml", []byte("name = \"\"\"\nq = on\n\"\"\""), &got, nil); err != nil || got.Name != "q = on" {
		t.Errorf("got %q, %v", got.Name, err)
	}
}

func TestReadRefusesAHugeFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "huge.toml")
	if err := os.WriteFile(path, make([]byte, mostBytes+1), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := Read(path); err == nil || !strings.Contains(err.Error(), "1 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestWhateverTheLibraryWritesIsReadBack(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 2))
	letters := []rune("ab #=\"'\\[]é日,.“🎸")
	word := func() string {
		text := make([]rune, dice.IntN(12))
		for i := range text {
			text[i] = letters[dice.IntN(len(letters))]
		}
		return strings.TrimSpace(string(text))
	}
	for range 2000 {
		want := sample{Name: word()}
		want.Wah.Q, want.Wah.LevelDB, want.Wah.Enabled = dice.ExpFloat64()*1e-6, dice.NormFloat64()*1e9, dice.IntN(2) == 0
		for range dice.IntN(4) {
			want.MIDI = append(want.MIDI, row{dice.IntN(300) - 100, word()})
		}
		text, _ := toml.Marshal(want)
		var got sample
		if err := Decode("p.toml", text, &got, nil); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("%s\ngot %+v, %v", text, got, err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte(clean))
	f.Add([]byte(encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM))))
	f.Add([]byte("midi = [{cc = 1}]\n[midi.7]\nname = '''\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		var got, library sample
		if err := Decode("p.toml", data, &got, nil); err != nil {
			if !strings.HasPrefix(err.Error(), "p.toml") {
				t.Errorf("the error does not name the file: %v", err)
			}
			return
		}
		if toml.Unmarshal(data, &library) == nil && library.Wah.Q != 0 && library.Wah.Q != got.Wah.Q {
			t.Errorf("read q as %v, and the library as %v", got.Wah.Q, library.Wah.Q)
		}
	})
}
