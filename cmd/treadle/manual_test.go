package main

import (
	"bytes"
	"flag"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"treadle/cmd/treadle/internal/plot"
	"treadle/cmd/treadle/internal/staged"
	"treadle/firmware"
)

var draw = flag.String("draw", "", "where TestV847Picture leaves its picture")

func readManual(t *testing.T) map[string]string {
	paths, _ := filepath.Glob("../../docs/*.md")
	pages := map[string]string{}
	for _, path := range append(paths, "../../README.md") {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		pages[path] = string(text)
	}
	return pages
}

func TestTheParameterReferenceIsCurrent(t *testing.T) {
	var want strings.Builder
	printReference(&want)
	if readManual(t)["../../docs/parameters.md"] != want.String() {
		t.Error("docs/parameters.md is out of date; run 'make docs'")
	}
}

func TestEveryLinkInTheManualLeadsSomewhere(t *testing.T) {
	pages := readManual(t)
	for page, text := range pages {
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`).FindAllStringSubmatch(text, -1) {
			target := page
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			heading := regexp.MustCompile(`(?im)^#+ \W*` + strings.ReplaceAll(link[2], "-", `\W+`) + `\W*$`)
			if _, err := os.Stat(target); err != nil || link[2] != "" && !heading.MatchString(pages[target]) {
				t.Errorf("%s: %s leads nowhere", page, link[0])
			}
		}
	}
}

func TestEveryExampleNamesARealCommandAndItsFlags(t *testing.T) {
	examples := readManual(t)
	var collect func(*cobra.Command)
	collect = func(cmd *cobra.Command) {
		if examples[cmd.CommandPath()] = cmd.Example; !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		for _, sub := range cmd.Commands() {
			collect(sub)
		}
	}
	collect(newRoot())
	for where, text := range examples {
		for _, line := range regexp.MustCompile("(?m)(?:^ *|`|bin/|\\| )treadle ([a-z][^`#|>\n]*)").FindAllStringSubmatch(text, -1) {
			words := strings.Fields(line[1])
			cmd, _, err := newRoot().Find(words)
			if err != nil {
				t.Errorf("%s: treadle %s: %v", where, line[1], err)
				continue
			}
			for _, word := range words {
				if name, isFlag := strings.CutPrefix(word, "--"); isFlag && name != "" && name != "help" && cmd.Flag(strings.Split(name, "=")[0]) == nil {
					t.Errorf("%s: %s has no %s", where, cmd.CommandPath(), word)
				}
			}
		}
	}
}

// TestV847Picture measures the manual's curves from the engine's impulse response.
func TestV847Picture(t *testing.T) {
	var curves []plot.Curve
	for _, c := range []struct {
		name, position string
		hz, db         float64
	}{{"heel", "0", 400, 20.8}, {"middle", "0.5", 1000, 20}, {"toe", "1", 2500, 19.2}} {
		pedal, err := firmware.NewRender(firmware.Setup{Set: []string{"wah.level_db=0", "position=" + c.position}}, "", 48000, 1, false)
		if err != nil {
			t.Fatal(err)
		}
		in, out := make([]float32, 4800), make([]float32, 4800)
		in[0] = 0.1
		pedal.Process([][]float32{in}, [][]float32{out}, nil)
		gain := func(hz float64) float64 {
			var re, im float64
			for n, y := range out {
				sin, cos := math.Sincos(2 * math.Pi * hz * float64(n) / 48000)
				re, im = re+float64(y)*cos, im+float64(y)*sin
			}
			return 20 * math.Log10(10*math.Hypot(re, im))
		}
		if math.Abs(gain(c.hz)-c.db) > 0.05 {
			t.Errorf("%s: %.2f dB at %g Hz, want %g", c.name, gain(c.hz), c.hz, c.db)
		}
		curve := plot.Curve{Name: c.name}
		for hz := 80.0; hz <= 10000; hz *= 1.01 {
			curve.X, curve.Y = append(curve.X, hz), append(curve.Y, gain(hz))
		}
		curves = append(curves, curve)
	}
	var picture bytes.Buffer
	err := plot.Response(&picture, "The V847 at the heel, the middle and the toe", curves)
	if err == nil && *draw != "" {
		err = staged.Write(*draw, func(w io.Writer) error { _, err := picture.WriteTo(w); return err })
	}
	if err != nil {
		t.Error(err)
	}
}
