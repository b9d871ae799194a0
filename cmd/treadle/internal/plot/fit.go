package plot

import (
	"image"
	"image/color"
	"io"
	"math"
)

// Match is a measured response and a model of it, in dB at each frequency.
type Match struct {
	Name                 string
	Hz, Measured, Fitted []float64
}

// Fit draws each measured response, broad and pale, under its fitted one, as a PNG.
func Fit(w io.Writer, title string, matches []Match) error {
	hz, db := nothing, nothing
	for _, m := range matches {
		for i, f := range m.Hz {
			hz, db = hz.with(f), db.with(m.Measured[i]).with(m.Fitted[i])
		}
	}
	page, err := newPage(title, axis{"Frequency (Hz)", hz.low, hz.high, true}, 460)
	if err != nil {
		return err
	}
	top := 10 * math.Ceil((db.high+1)/10)
	graph := page.panel(0, "", axis{label: "Gain (dB)", min: max(10*math.Floor(db.low/10), top-80), max: top})
	graph.note("broad: measured; thin: fitted")
	for i, m := range matches {
		pen := pens[i%len(pens)]
		graph.line(m.Hz, m.Measured, 7, color.NRGBA{pen.R, pen.G, pen.B, 0x50})
	}
	const legendWidth = 780
	x, y := graph.box.Min.X, graph.box.Min.Y-14
	for i, m := range matches {
		pen := pens[i%len(pens)]
		graph.line(m.Hz, m.Fitted, 1.8, pen)
		// Past one round of the pens a legend would mislead, and the peaks are in order anyway.
		if len(matches) <= len(pens) {
			name := page.shorten(m.Name, legendWidth/len(matches)-44)
			page.fill(image.Rect(x, y-1, x+18, y+2), pen)
			page.text(name, x+24, y, alignLeft, ink)
			x += 44 + page.width(name)
		}
	}
	return page.write(w)
}
