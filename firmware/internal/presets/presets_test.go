package presets

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"treadle/firmware/internal/params"
	"treadle/firmware/internal/store"
)

func TestFactoryProgramsNeverMove(t *testing.T) {
	want := strings.Fields(`v847 classic boutique bass auto-wah auto-wah-down lfo-wah bass-funk bass-quack triangle-sweep
		wahwactor cocked-wah treadle-phaser tremolo jet-flanger tone-sweep voice-phaser voice-flanger voice-tremolo`)
	for program, name := range want {
		if p, ok := Factory().At(Slot{Program: program}); !ok || p.Name != name {
			t.Errorf("program %d is not %s", program, name)
		}
	}
	level, _ := params.Find("wah.level_db")
	if changed(Factory()[0].Values, []Change{{level, 0.0}}) != params.Defaults().Preset {
		t.Error("v847 is not the defaults with a trimmed level")
	}
}

func TestAnySoundSurvivesItsFile(t *testing.T) {
	dice := rand.New(rand.NewPCG(5, 5))
	for range 100 {
		s := params.Defaults()
		for _, p := range params.Table {
			if dice.IntN(2) == 0 {
				p.Set(&s, p.At(dice.Float64()))
			}
		}
		want := Preset{Name: `"Rock" \ 'n' # roll 🎸`, Slot: Slot{Program: dice.IntN(129) - 1}, Values: s.Preset}
		if got, err := Parse("p.toml", want.TOML()); !got.Equal(&want) {
			t.Fatalf("%s\ncame back as %+v, %v", want.TOML(), got, err)
		}
	}
}

const bigSong = `name = "Big song"
bank = 2
program = 1
send = [{ channel = 2, program = 14 }, { cc = 20, value = 127 }]
[[scene]]
name = "Verse"
set = { "wah.enabled" = false, wah.model = "classic" }
[[scene]]
send = [{ note = 60, value = 0 }]
`

func TestAPresetIsWrittenInTheLowestFormatThatHoldsIt(t *testing.T) {
	for text, format := range map[string]string{
		"format = 2\nprogram = 3\nbank = 0\nsend = []\nwah.q = 9": "1",
		"delay.enabled = false":                                   "1",
		"delay.enabled = true":                                    "2",
		"wah.model = 'circuit'":                                   "2",
		"chain.order = 'wah fuzz'\nassign1.target = 'wah.mix'":    "2",
		"[[scene]]\nset = {assign1.target = 'wah.q'}":             "2",
		"bank = 1\nprogram = 0":                                   "2",
		"send = [{ program = 0 }]":                                "2",
		"[[scene]]":                                               "2",
		bigSong:                                                   "2",
	} {
		p, err := Parse("p.toml", []byte(text))
		again, _ := Parse("q.toml", p.TOML())
		if err != nil || !strings.HasPrefix(string(p.TOML()), "format = "+format) || !again.Equal(&p) {
			t.Errorf("%s: %v; written as\n%s", text, err, p.TOML())
		}
	}
}

func TestAnEditNeverSpoilsAnotherScene(t *testing.T) {
	p, _ := Parse("p.toml", []byte("assign1 = {target = 'wah.mix', heel = 0.5, toe = 1}\n[[scene]]\n[[scene]]\nset = {assign1.target = 'wah.q'}"))
	toe, _ := params.Find("assign1.toe")
	want := changed(p.In(1), []Change{{toe, 12.0}})
	again, err := Parse("p.toml", new(p.Edited(1, want, true)).TOML())
	if err != nil || again.In(0) != p.In(0) || again.In(1) != want {
		t.Errorf("%v; it was saved as\n%s", err, again.TOML())
	}
}

func TestMistakesInAPreset(t *testing.T) {
	for text, want := range map[string]string{
		"[wah]\nq = 4\nlevel = 3": `line 3: unknown key "wah.level"; did you mean wah.level_db?`,
		"[wha]\nq = 4":            "line 2: unknown key \"wha.q\"; did you mean wah.q?",
		"nmae = 'x'":              "did you mean name?",
		"\n[wah]\nq = 99":         "line 3: wah.q: 99 is out of range",
		"program = 128":           "line 1: program 128 is out of range",
		"bank = 2":                "line 1: a bank needs a program too",
		"program = 1\nbank = 128": "line 2: bank 128 is out of range",
		"\nsend = [{cc = 20}]":    "line 2: message 1 of send: it is a program, or a cc",
		"send = [{program = 1},\n{program = 128}]":                       "message 2 of send: program 128 is out of range",
		"send = [{program = 1, channel = 17}]":                           "channel 17 is out of range",
		"[wah]\nsend = [{program = 1}]":                                  "line 2: send goes at the top",
		"[[scene]]\n[[scene]]\nset = {'wah.qq' = 1}":                     "line 3: unknown key \"wah.qq\"; did you mean wah.q?",
		"[[scene]]\n[scene.set]\nbypass = true":                          "line 3: bypass belongs to the performance",
		"[[scene]]\nwah.q = 3":                                           `line 2: a scene's values go in its set: set = { "wah.q" = 3 }`,
		"[[scene]]\nnmae = 'x'":                                          "in a scene; did you mean name?",
		strings.Repeat("[[scene]]\n", 9):                                 "line 9: a preset has at most eight scenes",
		"[assign1]\ntarget = 'wah.mix'\ntoe = 3":                         "line 3: assign1.toe",
		"assign1.target = 'wah.mix'\n[[scene]]\nset = {assign1.toe = 3}": "line 3: assign1.toe",
		"program = -1":    "line 1: program -1 is out of range",
		"mode = 'volume'": "belongs to the performance",
		`name = "a\nb"`:   "line break",
	} {
		if _, err := Parse("p.toml", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, p := range Factory()[:6] {
		f.Add(p.TOML())
	}
	f.Add([]byte(bigSong))
	f.Fuzz(func(t *testing.T, data []byte) {
		if p, err := Parse("p.toml", data); err == nil {
			if again, err := Parse("q.toml", p.TOML()); !again.Equal(&p) {
				t.Errorf("%+v came back as %+v, %v", p, again, err)
			}
		}
	})
}

var wahQ, _ = params.Find("wah.q")

func sound(name string, program int, q float64) Preset {
	return Preset{Name: name, Slot: Slot{Program: program}, Values: changed(params.Defaults().Preset, []Change{{wahQ, q}})}
}

func (p *Preset) q() any { return wahQ.Get(&params.Settings{Preset: p.Values}) }

func TestAnyNameWorksAndNoneLeavesTheFolder(t *testing.T) {
	home := t.TempDir()
	shelf := Shelf{store.Open(filepath.Join(home, "state"))}
	names := []string{
		"AC/DC", "AC DC", "../../escape", "/etc/passwd", `C:\wah`, "..", ".hidden", "-rf", "$(reboot)", "🎸", "🔥",
		"ワウ", "Café", "Cafe", "<b>loud</b>", "a.toml", strings.Repeat("長", 200),
	}
	for i, name := range names {
		if err := shelf.Save(name, sound(name, NoProgram, float64(i+1))); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	bank, warnings := shelf.Read()
	for i, name := range names {
		if p, err := bank.Named(name); err != nil || p.Name != name || p.q() != float64(i+1) {
			t.Errorf("%s came back as %s with q %g, %v", name, p.Name, p.q(), err)
		}
	}
	if p, _ := bank.Named(" CAFE\u0301 "); p.Name != "Café" || warnings != nil {
		t.Errorf("another spelling finds %q; warnings %q", p.Name, warnings)
	}
	_ = filepath.WalkDir(home, func(path string, entry fs.DirEntry, _ error) error {
		if !entry.IsDir() && filepath.Dir(path) != shelf.Folder.Path(dir) {
			t.Errorf("%s is outside the folder", path)
		}
		return nil
	})
}

func TestUserPresetsOverTheFactorys(t *testing.T) {
	shelf := Shelf{store.Open(t.TempDir())}
	describe := func(program int) string {
		bank, warnings := shelf.Read()
		p, _ := bank.At(Slot{Program: program})
		return fmt.Sprint(p.Name, " ", p.q(), " of ", len(bank)-len(Factory()), " ", len(warnings))
	}
	drop := func(file, text string) func() error {
		return func() error { return os.WriteFile(shelf.Folder.Path(dir+"/"+file), []byte(text), 0o600) }
	}
	for _, step := range []struct {
		story   string
		do      func() error
		refusal string
		program int
		want    string
	}{
		{"the same name hides a factory preset", func() error { return shelf.Save("V847", sound("V847", 0, 9)) }, "", 0, "V847 9 of 0 0"},
		{"deleting it brings that back", func() error { return shelf.Delete("v847") }, "", 0, "v847 4 of 0 0"},
		{"which cannot be deleted", func() error { return shelf.Delete("v847") }, "factory", 0, "v847 4 of 0 0"},
		{"a user preset takes a factory program", func() error { return shelf.Save("Mine", sound("Mine", 1, 2)) }, "", 1, "Mine 2 of 1 0"},
		{"but not another user preset's", func() error { return shelf.Save("Ours", sound("Ours", 1, 3)) }, "already loads", 1, "Mine 2 of 1 0"},
		{"saving again replaces", func() error { return shelf.Save("mine", sound("mine", 1, 5)) }, "", 1, "mine 5 of 1 0"},
		{"renaming keeps one", func() error { return shelf.Save("mine", sound("Solo", 1, 5)) }, "", 1, "Solo 5 of 1 0"},
		{"a dropped file is named after itself", drop("Dropped In.toml", "program = 99"), "", 99, "Dropped In 4 of 2 0"},
		{"a rename never overwrites", func() error { return shelf.Save("Solo", sound("dropped in", 1, 5)) }, "already a preset", 99, "Dropped In 4 of 2 0"},
		{"a broken file spoils no other", drop("broken.toml", "[wah"), "", 1, "Solo 5 of 2 1"},
	} {
		if err := step.do(); (err == nil) != (step.refusal == "") || !strings.Contains(fmt.Sprint(err), step.refusal) {
			t.Errorf("%s: %v", step.story, err)
		}
		if got := describe(step.program); got != step.want {
			t.Errorf("%s: %s, want %s", step.story, got, step.want)
		}
	}
}

func TestNoFactoryPresetStandsBetweenAPlayersOwn(t *testing.T) {
	shelf := Shelf{store.Open(t.TempDir())}
	for _, name := range []string{"Zed", "Ballad", "slapback"} {
		if err := shelf.Save(name, sound(name, NoProgram, 2)); err != nil {
			t.Fatal(err)
		}
	}
	bank, _ := shelf.Read()
	var names []string
	for _, p := range bank[18:23] {
		names = append(names, p.Name)
	}
	if got := strings.Join(names, " "); got != "voice-tremolo Ballad slapback Zed bass-wah" {
		t.Errorf("the footswitch steps through %s", got)
	}
}
