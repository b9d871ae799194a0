package plot

import (
	"image"
	"image/color"
	"image/draw"
	"math"
)

const xTicks = 12

// panel is one framed graph on a page.
type panel struct {
	page *page
	box  image.Rectangle
	y    axis
}

// panel draws the name, frame, grid and y axis of the page's panel i.
func (p *page) panel(i int, name string, y axis) panel {
	box := p.panels[i]
	graph := panel{p, box, y}
	p.text(name, box.Min.X, box.Min.Y-12, alignLeft, ink)
	p.upright(y.label, 18, (box.Min.Y+box.Max.Y)/2)
	p.fill(box.Inset(-1), faint)
	p.fill(box, color.White)
	for _, v := range p.x.ticks(xTicks) {
		x := box.Min.X + int(p.x.share(v)*float64(box.Dx()))
		p.fill(image.Rect(x, box.Min.Y, x+1, box.Max.Y).Intersect(box), rule)
		p.fill(image.Rect(x, box.Max.Y, x+1, box.Max.Y+5), faint)
	}
	for _, v := range y.ticks(max(box.Dy()/36, 5)) {
		row := graph.row(v)
		p.fill(image.Rect(box.Min.X, row, box.Max.X, row+1), rule)
		p.fill(image.Rect(box.Min.X-5, row, box.Min.X, row+1), faint)
		p.text(tickLabel(v), box.Min.X-9, row, alignRight, ink)
	}
	return graph
}

// row is the page's row of pixels for a value, held inside the panel.
func (p panel) row(v float64) int {
	return p.box.Max.Y - 1 - int(math.Round(min(max(p.y.share(v), 0), 1)*float64(p.box.Dy()-1)))
}

// note explains a panel, at the right of its name.
func (p panel) note(s string) { p.page.text(s, p.box.Max.X, p.box.Min.Y-12, alignRight, faint) }

// bar fills one column of pixels between two values.
func (p panel) bar(column int, low, high float64, c color.Color) {
	x := p.box.Min.X + column
	p.page.fill(image.Rect(x, p.row(high), x+1, p.row(low)+1), c)
}

// dashes rules the panel at a value.
func (p panel) dashes(v float64) {
	for column := range p.box.Dx() {
		if column%8 < 4 {
			p.bar(column, v, v, faint)
		}
	}
}

// line joins points with a smooth stroke. It lifts the pen at a point that is
// not finite, and is cut off at the frame.
func (p panel) line(xs, ys []float64, thickness float64, c color.Color) {
	stroke := p.page.stroke
	stroke.Reset(p.box.Dx(), p.box.Dy())
	from := complex(math.NaN(), 0)
	for i := range min(len(xs), len(ys)) {
		// Far outside the frame only the direction matters.
		x, y := min(max(p.page.x.share(xs[i]), -2), 3), min(max(p.y.share(ys[i]), -2), 3)
		to := complex(x*float64(p.box.Dx()), 1+(1-y)*float64(p.box.Dy()-2))
		if length := math.Hypot(real(to-from), imag(to-from)); length > 0 {
			side := (to - from) * complex(0, thickness/2/length)
			stroke.MoveTo(float32(real(from+side)), float32(imag(from+side)))
			for _, corner := range []complex128{to + side, to - side, from - side} {
				stroke.LineTo(float32(real(corner)), float32(imag(corner)))
			}
			stroke.ClosePath()
		}
		from = to
	}
	// Drawing straight in colour would take four times the memory of a mask.
	mask := image.NewAlpha(stroke.Bounds())
	stroke.Draw(mask, mask.Rect, image.Opaque, image.Point{})
	draw.DrawMask(p.page.RGBA, p.box, image.NewUniform(c), image.Point{}, mask, image.Point{}, draw.Over)
}
