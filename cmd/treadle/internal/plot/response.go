package plot

import (
	"errors"
	"image"
	"io"
	"math"
)

// Curve is a named frequency response: Y in dB at each X in Hz.
type Curve struct {
	Name string
	X, Y []float64
}

// Response draws curves in dB over a logarithmic frequency axis, as a PNG. It
// shows no more than the top 80 dB.
func Response(w io.Writer, title string, curves []Curve) error {
	hz, db := nothing, nothing
	for _, curve := range curves {
		for i := range min(len(curve.X), len(curve.Y)) {
			if x, y := curve.X[i], curve.Y[i]; x > 0 && finite(x) && finite(y) {
				hz, db = hz.with(x), db.with(y)
			}
		}
	}
	if hz.low >= hz.high {
		return errors.New("a response needs at least two frequencies")
	}
	page, err := newPage(title, axis{"Frequency (Hz)", hz.low, hz.high, true}, 460)
	if err != nil {
		return err
	}
	top := 10 * math.Ceil((db.high+1)/10)
	graph := page.panel(0, "", axis{label: "Gain (dB)", min: max(10*math.Floor(db.low/10), top-80), max: top})
	x, y := graph.box.Min.X, graph.box.Min.Y-14
	for i, curve := range curves {
		pen := pens[i%len(pens)]
		graph.line(curve.X, curve.Y, 2.2, pen)
		page.fill(image.Rect(x, y-1, x+24, y+2), pen)
		page.text(curve.Name, x+30, y, alignLeft, ink)
		x += 54 + page.width(curve.Name)
	}
	return page.write(w)
}
