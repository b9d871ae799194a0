package plot

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
)

const panelWidth = pageWidth - leftMargin - rightMargin

func picture(t *testing.T, write func(io.Writer, string) error) image.Image {
	t.Helper()
	var file bytes.Buffer
	if err := write(&file, "A title"); err != nil {
		t.Fatal(err)
	}
	img, err := png.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	return img
}

// heightOf says how far up a panel the pixel nearest a colour lies, from 0 to 1.
func heightOf(img image.Image, across float64, top, height int, want color.RGBA) float64 {
	best, at := math.Inf(1), 0
	for y := range height {
		r, g, b, _ := img.At(leftMargin+int(across*panelWidth), top+y).RGBA()
		off := math.Abs(float64(r>>8)-float64(want.R)) + math.Abs(float64(g>>8)-float64(want.G)) + math.Abs(float64(b>>8)-float64(want.B))
		if off < best {
			best, at = off, y
		}
	}
	return 1 - float64(at)/float64(height)
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if math.Abs(got-want) > 0.03 {
		t.Errorf("%s is drawn %.2f of the way up, want %.2f", what, got, want)
	}
}

func TestATakeShowsWhatWasPlayedWhenAndAtWhatPitch(t *testing.T) {
	const rate, block = 8000, 8
	for _, seconds := range []int{1, 5, 20} {
		take, sound := NewTake(rate), make([]float32, block)
		for at := 0; at < seconds*rate; at += block {
			hz, sweep := 500.0, 0.2
			if at >= seconds*rate/2 {
				hz, sweep = 2000, 0.9
			}
			for i := range sound {
				sound[i] = float32(0.9 * math.Sin(2*math.Pi*hz*float64(at+i)/rate))
			}
			take.Add(sound, sound, sweep, 0)
		}
		img := picture(t, take.WritePNG)
		sweepTop := titleHeight + 2*nameHeight + 130
		near(t, "the heel", heightOf(img, 0.45, sweepTop, 130, pens[1]), 0.24/1.08)
		near(t, "the toe", heightOf(img, 0.55, sweepTop, 130, pens[1]), 0.94/1.08)
		outputTop, octaves := sweepTop+130+nameHeight, math.Log2(4000.0/60)
		near(t, "500 Hz", heightOf(img, 0.45, outputTop, rows, heat(1)), math.Log2(500.0/60)/octaves)
		near(t, "2 kHz", heightOf(img, 0.55, outputTop, rows, heat(1)), math.Log2(2000.0/60)/octaves)
	}
}

func TestTheFiltersLineIsLeftOffWhereItWouldHideTheSpectrogram(t *testing.T) {
	for toe, wantLine := range map[float64]bool{400: true, 2500: false} {
		take, silence := NewTake(8000), make([]float32, 4)
		for i := range 4000 {
			take.Add(silence, silence, 0, []float64{400, toe}[i%2])
		}
		img, white := picture(t, take.WritePNG), false
		for y := range rows {
			red, _, _, _ := img.At(pageWidth/2, titleHeight+3*nameHeight+260+y).RGBA()
			white = white || red == 0xffff
		}
		if white != wantLine {
			t.Errorf("from 400 to %v Hz, line drawn: %v", toe, white)
		}
	}
}

func TestATakeNeverGrows(t *testing.T) {
	take, second := NewTake(8000), make([]float32, 8000)
	if n := testing.AllocsPerRun(20, func() { take.Add(second, second, 0.5, 1000) }); n != 0 {
		t.Errorf("%v allocations for each second of sound", n)
	}
}

func TestBrokenOrEmptySoundStillMakesAPicture(t *testing.T) {
	nan, inf := float32(math.NaN()), float32(math.Inf(1))
	for name, sound := range map[string][]float32{
		"nothing":   nil,
		"one frame": {0.5},
		"silence":   make([]float32, 5000),
		"wreckage":  slices.Repeat([]float32{nan, inf, -inf, math.MaxFloat32}, 2000),
	} {
		take := NewTake(48000)
		take.Add(sound, sound, math.NaN(), math.Inf(1))
		voice := NewVoice(48000, []Track{{Name: "flat"}})
		voice.Add(sound, []float64{math.NaN()}, []float64{0})
		for _, write := range []func(io.Writer, string) error{take.WritePNG, voice.WritePNG} {
			if width := picture(t, write).Bounds().Dx(); width != pageWidth {
				t.Errorf("%s: %d pixels wide", name, width)
			}
		}
	}
}

func TestAVoiceHasAPanelForEachTrack(t *testing.T) {
	voice := NewVoice(8000, []Track{{Name: "low", Open: 10}, {Name: "high", Open: 10}})
	voice.Add(make([]float32, 8000), []float64{2, 7}, []float64{0, 0})
	img, top := picture(t, voice.WritePNG), titleHeight+2*nameHeight+rows
	near(t, "the first track", heightOf(img, 0.5, top, 100, pens[0]), 2.6/11.2)
	near(t, "the second track", heightOf(img, 0.5, top+100+nameHeight, 100, pens[0]), 7.6/11.2)
}

func TestAResponseIsDecibelsOverOctaves(t *testing.T) {
	slope := Curve{"falling", []float64{0, 100, 1000, 10000}, []float64{math.Inf(-1), 5, -15, -35}}
	img := picture(t, func(w io.Writer, title string) error { return Response(w, title, []Curve{slope}) })
	// The axis runs from -40 to 10 dB.
	near(t, "316 Hz", heightOf(img, 0.25, titleHeight+nameHeight, 460, pens[0]), 35.0/50)
	near(t, "3162 Hz", heightOf(img, 0.75, titleHeight+nameHeight, 460, pens[0]), 15.0/50)
	if Response(io.Discard, "", nil) == nil {
		t.Error("no curves made a picture")
	}
}

func TestTicksAreRoundNumbers(t *testing.T) {
	for want, a := range map[string]axis{
		"0 0.1 0.2 0.3":            {max: 0.35},
		"-20 0 20 40":              {min: -33, max: 41},
		"100 200 500 1000 2000":    {min: 60, max: 4000, log: true},
		"0 1000 2000 3000 4000":    {max: 4000},
		"-0.001 0 0.001":           {min: -0.00105, max: 0.00105},
		"20 50 100 200 500 1000":   {min: 20, max: 1000, log: true},
		"-80 -60 -40 -20 0":        {min: -80},
		"1000 1050 1100 1150 1200": {min: 1000, max: 1200},
	} {
		var labels []string
		for _, v := range a.ticks(4) {
			labels = append(labels, tickLabel(v))
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%v to %v has ticks %s, want %s", a.min, a.max, got, want)
		}
	}
}
