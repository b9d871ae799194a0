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
		if p, ok := Factory().Program(program); !ok || p.Name != name {
			t.Errorf("program %d is not %s", program, name)
		}
	}
	v847 := Factory()[0].Values
	if v847.Wah.LevelDB = 0; v847 != params.Defaults().Preset {
		t.Error("v847 is not the defaults with a trimmed level")
	}
}

func TestAnySoundSurvivesItsFile(t *testing.T) {
	dice := rand.New(rand.NewPCG(5, 5))
	for range 500 {
		s := params.Defaults()
		for _, p := range params.Table {
			if dice.IntN(2) == 0 {
				p.Set(&s, p.At(dice.Float64()))
			}
		}
		want := Preset{Name: `"Rock" \ 'n' # roll 🎸`, Program: dice.IntN(129) - 1, Values: s.Preset}
		if got, err := Parse("p.toml", want.TOML()); got != want {
			t.Fatalf("%s\ncame back as %+v, %v", want.TOML(), got, err)
		}
	}
}

func TestMistakesInAPreset(t *testing.T) {
	for text, want := range map[string]string{
		"[wah]\nq = 4\nlevel = 3": `line 3: unknown key "wah.level"; did you mean wah.level_db?`,
		"[wha]\nq = 4":            "line 2: unknown key \"wha.q\"; did you mean wah.q?",
		"nmae = 'x'":              "did you mean name?",
		"\n[wah]\nq = 99":         "line 3: wah.q: 99 is out of range",
		"program = 128":           "line 1: program 128 is out of range",
		"program = -1":            "line 1: program -1 is out of range",
		"mode = 'volume'":         "belongs to the performance",
		`name = "a\nb"`:           "line break",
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
	f.Fuzz(func(t *testing.T, data []byte) {
		if p, err := Parse("p.toml", data); err == nil {
			if again, err := Parse("q.toml", p.TOML()); again != p {
				t.Errorf("%+v came back as %+v, %v", p, again, err)
			}
		}
	})
}

func sound(name string, program int, q float64) Preset {
	p := Preset{Name: name, Program: program, Values: params.Defaults().Preset}
	p.Values.Wah.Q = q
	return p
}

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
		if p, err := bank.Named(name); err != nil || p.Name != name || p.Values.Wah.Q != float64(i+1) {
			t.Errorf("%s came back as %s with q %g, %v", name, p.Name, p.Values.Wah.Q, err)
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
		p, _ := bank.Program(program)
		return fmt.Sprint(p.Name, " ", p.Values.Wah.Q, " of ", len(bank)-len(Factory()), " ", len(warnings))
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
