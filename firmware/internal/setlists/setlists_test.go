package setlists

import (
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"treadle/firmware/internal/store"
)

const friday = `[[song]]
title = "Lost <one> \"live\""
preset = "Big song"
scene = "Solo"
tempo = 132.5
[[song]]
preset = "v847"
`

func TestMistakesInASetlist(t *testing.T) {
	for text, want := range map[string]string{
		friday + "[[song]]\ntitle = 'x'": "line 8: song 3: it needs a preset",
		friday + "tempo = 500":           "line 8: song 2: tempo 500 is out of range; it takes 20 to 400",
		friday + "bpm = 90":              `line 8: unknown key "bpm" in song`,
		friday + `title = "a\nb"`:        "line break",
		"[song]\npreset = 'v847'":        "start each with [[song]]",
		strings.Repeat(friday, 251):      "at most 500 songs",
	} {
		if _, err := Parse("s.toml", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(friday))
	f.Fuzz(func(t *testing.T, data []byte) {
		if l, err := Parse("s.toml", data); err == nil {
			if again, err := Parse("t.toml", l.TOML()); !reflect.DeepEqual(again, l) {
				t.Errorf("%+v came back as %+v, %v", l, again, err)
			}
		}
	})
}

func TestThePlaceFollowsItsSongThroughAnEdit(t *testing.T) {
	for titles, want := range map[string]int{"a b here": 2, "here a b": 0, "here a b here": 3, "a b c d": 2, "a": 0, "": 0} {
		var l Setlist
		for title := range strings.FieldsSeq(titles) {
			l.Songs = append(l.Songs, Song{Title: title})
		}
		if got := l.Find("here", 2); got != want {
			t.Errorf("%q: %d, want %d", titles, got, want)
		}
	}
}

func TestABinderOfSetlists(t *testing.T) {
	home := t.TempDir()
	b := Binder{store.Open(filepath.Join(home, "state"))}
	save := func(old, name string) func() error {
		l, _ := Parse("s.toml", []byte(friday))
		l.Name = name
		return func() error { return b.Save(old, l) }
	}
	for _, step := range []struct {
		story         string
		do            func() error
		refusal, want string
	}{
		{"any name stays in the folder", save("", "../../Friday"), "", "../../Friday:Big song "},
		{"a second", save("", "Sunday"), "", "../../Friday:Big song Sunday:Big song "},
		{"a rename never overwrites", save("../../friday", "SUNDAY"), "already a setlist", "../../Friday:Big song Sunday:Big song "},
		{"a rename", save("../../friday", "Tuesday"), "", "Sunday:Big song Tuesday:Big song "},
		{"a renamed preset keeps its songs", func() error { return b.Repoint("BIG song", "Huge") }, "", "Sunday:Huge Tuesday:Huge "},
		{"a typing slip deletes nothing", func() error { return b.Delete("Sundy") }, `did you mean "Sunday"`, "Sunday:Huge Tuesday:Huge "},
		{"a delete", func() error { return b.Delete("sunday") }, "", "Tuesday:Huge "},
	} {
		if err := step.do(); (err == nil) != (step.refusal == "") || !strings.Contains(fmt.Sprint(err), step.refusal) {
			t.Errorf("%s: %v", step.story, err)
		}
		lists, warnings := b.Read()
		got := strings.Join(warnings, "")
		for _, l := range lists {
			got += l.Name + ":" + l.Songs[0].Preset + " "
		}
		if got != step.want {
			t.Errorf("%s: %s, want %s", step.story, got, step.want)
		}
	}
	if outside, _ := filepath.Glob(filepath.Join(home, "*")); len(outside) != 1 {
		t.Errorf("beside the state folder are %q", outside)
	}
}
