package main

import (
	"bytes"
	"encoding/csv"
	"image/png"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"treadle/board/wav"
)

// analyzeRig holds "my wa.wav", at 16 kHz: 0.2 s each of silence and of tones
// at the first formants of "oo" and "ah".
func analyzeRig(t *testing.T) (r *rig, recording []byte) {
	sound := make([]float32, 9600)
	for i := range sound {
		hz := []float64{0, 350, 800}[i/3200]
		sound[i] = float32(0.2 * math.Sin(2*math.Pi*hz*float64(i)/16000))
	}
	r = newRig(t)
	file, err := os.Create(r.path("my wa.wav"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	w, err := wav.NewWriter(file, wav.Format{Rate: 16000, Channels: 1, Encoding: wav.S16})
	if err != nil || w.Write([][]float32{sound}) != nil || w.Close() != nil {
		t.Fatal("cannot write the recording", err)
	}
	return r, analyzeRead(t, r.path("my wa.wav"))
}

func analyzeRead(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestAnalyzeLeavesCurvesValuesAndCosts(t *testing.T) {
	r, recording := analyzeRig(t)
	said := r.run("analyze", "my wa.wav")
	if _, err := png.Decode(bytes.NewReader(analyzeRead(t, r.path("my wa-descriptors.png")))); err != nil {
		t.Error(err)
	}
	table := analyzeRead(t, r.path("my wa-descriptors.csv"))
	rows, err := csv.NewReader(bytes.NewReader(table)).ReadAll()
	if err != nil || len(rows) != 601 {
		t.Fatalf("%d rows for 600 ms: %v", len(rows), err)
	}
	for _, name := range []string{"balance", "area", "centroid", "lpc", "slope", "cepstrum"} {
		if !strings.Contains(said, "\n"+name+" ") || !slices.Contains(rows[0], name) || !slices.Contains(rows[0], name+"_sweep") {
			t.Errorf("%s is missing from %q or from\n%s", name, rows[0], said)
		}
	}
	for _, c := range []struct {
		ms         int
		column     string
		want, give float64
	}{
		{550, "time", 0.55, 0}, {100, "balance_sweep", 0, 0}, {350, "balance_sweep", 0, 0}, {550, "balance_sweep", 1, 0},
		{350, "lpc", 350, 20}, {550, "lpc", 800, 20}, {550, "centroid", 800, 20},
	} {
		field := rows[1+c.ms][slices.Index(rows[0], c.column)]
		if got, err := strconv.ParseFloat(field, 64); err != nil || math.Abs(got-c.want) > c.give {
			t.Errorf("%s at %d ms is %q, want %v", c.column, c.ms, field, c.want)
		}
	}
	if rows[100][1] != "" {
		t.Errorf("silence has a balance of %q", rows[100][1])
	}

	piped := r.command("analyze", "-", "--csv", "piped.csv")
	piped.Stdin = bytes.NewReader(recording)
	if out, err := piped.CombinedOutput(); err != nil || !bytes.Equal(analyzeRead(t, r.path("piped.csv")), table) {
		t.Errorf("a pipe gives other values: %v, %s", err, out)
	}
}

func TestAnalyzeSaysWhatIsWrongAndLosesNothing(t *testing.T) {
	r, recording := analyzeRig(t)
	for name, data := range map[string][]byte{"notes.txt": []byte("these are not the sounds of a voice"), "cut.wav": recording[:9000]} {
		if err := os.WriteFile(r.path(name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		args   []string
		status int
		want   string
	}{
		{[]string{"my wa.wav", "--csv", "./my wa.wav"}, 2, "would be overwritten"},
		{[]string{"my wa.wav", "--csv", "both", "--plot", "both"}, 2, "its own file"},
		{[]string{"my wa.wav", "--csv", "-"}, 2, "names of files"},
		{[]string{"my wa.wav", "--gate", "3"}, 2, "-80 to -10"},
		{[]string{"my wa.wav", "--plot", "notes.txt", "--csv", "nowhere/wa.csv"}, 1, "nowhere/wa.csv"},
		{[]string{"missing.wav"}, 1, "missing.wav"},
		{[]string{"notes.txt", "--csv", "my wa.wav"}, 1, "notes.txt"},
		{[]string{"my wa.wav", "--gate", "-10", "--csv", "gated.csv"}, 0, "above the gate"},
		{[]string{"cut.wav", "--csv", "cut.csv"}, 0, "warning: cut.wav"},
	} {
		_, said, status := r.try(append([]string{"analyze"}, c.args...)...)
		if status != c.status || !strings.Contains(said, c.want) || strings.Count(said, "\n") != 1 {
			t.Errorf("analyze %q: exit %d, %q; want %d and one line with %q", c.args, status, said, c.status, c.want)
		}
	}
	if !bytes.Equal(analyzeRead(t, r.path("my wa.wav")), recording) || !bytes.HasPrefix(analyzeRead(t, r.path("notes.txt")), []byte("these")) {
		t.Error("a failed command changed a file")
	}
}
