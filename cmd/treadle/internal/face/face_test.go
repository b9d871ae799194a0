package face

import (
	"bytes"
	"flag"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "replace the pictures in testdata; look at them before you commit")

var screens = map[string]struct {
	size   image.Point
	colour bool
}{"ssd1306": {image.Pt(128, 64), false}, "ili9341": {image.Pt(320, 240), true}}

var gig = []View{
	{Playing: &Playing{Preset: "v847", Mode: "wah", Blocks: []string{"wah"}}},
	{Playing: &Playing{Song: "Voodoo Child", Preset: "fuzz-into-wah", Scene: "Solo", Mode: "wah", Blocks: []string{"fuzz", "wah", "delay"}}},
	{Playing: &Playing{Preset: "dotted-eighth", Modified: true, Mode: "volume", Looper: "overdubbing",
		Blocks: strings.Fields("gate comp pitch fuzz wah drive amp cab eq mod chorus delay reverb")}},
	{Playing: &Playing{Song: "Shaft", Preset: "funk-rhythm", Scene: "Verse", Mode: "bypass", Blocks: []string{"comp", "wah"},
		Warning: "No sound: no USB sound card is plugged in"}},
	{Playing: &Playing{Song: "Standing in the Shower Thinking About Everything", Preset: "Größenwahn Ångström", Scene: "Припев Ωμέγα", Mode: "wah"}},
	{Playing: &Playing{Song: "Diễm xưa", Preset: "夜", Mode: "wah", Blocks: []string{"wah", "reverb"}}},
	{Tuner: &Tuner{}},
	{Tuner: &Tuner{"A#2", -23}},
	{Tuner: &Tuner{"E2", 5}},
	{Tuner: &Tuner{"G3", -1}},
	{Card: &Card{Title: "Treadle", Text: "Waiting for the pedal"}},
	{Card: &Card{Title: "Press to load", Text: "wah-into-screamer", Gauge: true, Level: 0.9}},
	{Card: &Card{Title: "delay", Text: "feedback", Detail: "0.35", Gauge: true, Level: 0.4}},
	{Card: &Card{Title: "delay time", Text: "376 ms", Gauge: true, Level: 0.6, Live: true}},
	{Card: &Card{Title: "Warning", Text: "the supply has sagged; use the official power supply and a short cable", Gauge: true, Level: 1}},
	{Card: &Card{Title: "Press to play", Text: "White Room", Detail: "crying-gcb95", Gauge: true, Level: 0.2}},
}

func TestAGigLooksAsItDidWhenItWasLookedAt(t *testing.T) {
	for chip, s := range screens {
		face, cell := New(s.size, s.colour, t.TempDir()), s.size.Add(image.Pt(4, 4))
		sheet := image.NewRGBA(image.Rect(0, 0, 4*cell.X, len(gig)/4*cell.Y))
		draw.Draw(sheet, sheet.Rect, image.NewUniform(color.Gray{0x60}), image.Point{}, draw.Src)
		for i, view := range gig {
			picture, _ := face.Draw(view, 0)
			for at := 0; !s.colour && at < len(picture.Pix); at++ {
				picture.Pix[at] = picture.Pix[at] >> 7 * 0xFF
			}
			draw.Draw(sheet, picture.Rect.Add(image.Pt(i%4*cell.X+2, i/4*cell.Y+2)), picture, image.Point{}, draw.Src)
		}
		path := filepath.Join("testdata", chip+".png")
		if *update {
			var file bytes.Buffer
			if png.Encode(&file, sheet) != nil || os.WriteFile(path, file.Bytes(), 0o666) != nil {
				t.Fatal("cannot write", path)
			}
		}
		file, _ := os.ReadFile(path)
		want, err := png.Decode(bytes.NewReader(file))
		if err != nil {
			t.Fatal(err)
		}
		// Another processor may round the edge of a letter the other way.
		off := 0
		for at, shade := range want.(*image.RGBA).Pix {
			if by := int(shade) - int(sheet.Pix[at]); by < -8 || by > 8 {
				off++
			}
		}
		if off > 24 {
			t.Errorf("%s: %d shades differ; see how with -update", path, off)
		}
	}
}

func TestNoLetterOfANameIsLost(t *testing.T) {
	for chip, s := range screens {
		face := New(s.size, s.colour, t.TempDir())
		pages := func(song string) (all []byte) {
			for beat := range 12 {
				picture, _ := face.Draw(View{Playing: &Playing{Song: song, Preset: "v847", Scene: "Solo", Mode: "wah"}}, beat)
				all = append(all, picture.Pix...)
			}
			return all
		}
		for _, twins := range [][2]string{
			{"The Return of the Son of Monster Magnet, part 1", "The Return of the Son of Monster Magnet, part 2"},
			{strings.Repeat("W", 63) + "A", strings.Repeat("W", 63) + "B"},
			{"夜に駆ける", "夜に駆けた"},
			{"Żal", "Zal"},
		} {
			if bytes.Equal(pages(twins[0]), pages(twins[1])) {
				t.Errorf("%s: %q looks like %q", chip, twins[0], twins[1])
			}
		}
		if _, paged := face.Draw(gig[0], 0); paged {
			t.Errorf("%s: a short name turns pages", chip)
		}
	}
}

func TestSpelling(t *testing.T) {
	f := newFonts(t.TempDir())
	for typed, want := range map[string]string{
		"Cafe\u0301 Ελλάδα Щ": "Café Ελλάδα Щ",
		"Diễm xưa":            "Diem xua",
		"Ｓｏｌｏ":                "Solo",
		" a\t\nb\x1b\u202e ":  "a b",
		"中":                   "[4E2D]",
		"\xff":                "\uFFFD",
	} {
		if got := f.spell(typed); got != want {
			t.Errorf("%q is spelt %q, want %q", typed, got, want)
		}
	}
	if got := string(leftToRight("2 אב גד x")); got != "2 דג בא x" {
		t.Errorf("Hebrew is drawn in the order %q", got)
	}
}

func TestAFontOfTheMachineSuppliesWhatGoBoldLacks(t *testing.T) {
	module, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "golang.org/x/image").Output()
	if err != nil {
		t.Fatal(err)
	}
	chinese, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(module)), "font/testdata/cmapTest.ttf"))
	folder := t.TempDir()
	if err != nil || os.WriteFile(filepath.Join(folder, "broken.ttf"), []byte("no font"), 0o600) != nil ||
		os.WriteFile(filepath.Join(folder, "chinese.ttf"), chinese, 0o600) != nil {
		t.Fatal("cannot install the fonts:", err)
	}
	face := New(image.Pt(128, 64), false, folder)
	picture, _ := face.Draw(View{Card: &Card{Text: "中"}}, 0)
	drawn := false
	for pixel := range slices.Chunk(picture.Pix, 4) {
		drawn = drawn || pixel[1] > 0x80
	}
	if got := face.fonts.spell("中夜"); got != "中[591C]" || !drawn {
		t.Errorf("spelt %q, drawn %v", got, drawn)
	}
}
