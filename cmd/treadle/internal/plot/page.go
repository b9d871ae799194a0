// Package plot draws the pedal's pictures as PNG files: a rendered take, a
// filter's response, and the voice descriptors side by side.
//
// It draws on golang.org/x/image and no plotting library, because the running
// pedal shares this binary and locks it into memory.
package plot

import (
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"slices"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

// The layout, in pixels.
const (
	pageWidth   = 1200
	leftMargin  = 84
	rightMargin = 96
	titleHeight = 44
	nameHeight  = 28 // above each panel
	footHeight  = 56 // below the last one, for the shared x axis
)

var (
	ink   = color.RGBA{0x22, 0x25, 0x2a, 0xff}
	faint = color.RGBA{0x88, 0x8d, 0x94, 0xff}
	rule  = color.RGBA{0xe2, 0xe4, 0xe8, 0xff}
	wash  = color.RGBA{0xfb, 0xdf, 0xbc, 0xff}
	// pens are Okabe and Ito's colours, which colour-blind readers can tell apart.
	pens = []color.RGBA{
		{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff},
		{0xcc, 0x79, 0xa7, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff},
	}
)

// page is a title over a stack of panels that share an x axis.
type page struct {
	*image.RGBA
	face   font.Face
	stroke *vector.Rasterizer // shared by the panels
	x      axis
	panels []image.Rectangle
}

// newPage makes room for panels of the given heights.
func newPage(title string, x axis, heights ...int) (*page, error) {
	typeface, err := opentype.Parse(goregular.TTF)
	if err != nil {
		return nil, err
	}
	small, err := opentype.NewFace(typeface, &opentype.FaceOptions{Size: 15, DPI: 72})
	if err != nil {
		return nil, err
	}
	large, err := opentype.NewFace(typeface, &opentype.FaceOptions{Size: 21, DPI: 72})
	if err != nil {
		return nil, err
	}
	p := &page{face: large, x: x, stroke: vector.NewRasterizer(pageWidth-leftMargin-rightMargin, slices.Max(heights))}
	bottom := titleHeight
	for _, height := range heights {
		top := bottom + nameHeight
		bottom = top + height
		p.panels = append(p.panels, image.Rect(leftMargin, top, pageWidth-rightMargin, bottom))
	}
	p.RGBA = image.NewRGBA(image.Rect(0, 0, pageWidth, bottom+footHeight))
	p.fill(p.Rect, color.White)
	p.text(p.shorten(title, pageWidth-leftMargin-16), leftMargin, 26, alignLeft, ink)
	p.face = small

	last := p.panels[len(p.panels)-1]
	for _, v := range x.ticks(xTicks) {
		p.text(tickLabel(v), last.Min.X+int(x.share(v)*float64(last.Dx())), bottom+16, alignCentre, ink)
	}
	p.text(x.label, (last.Min.X+last.Max.X)/2, bottom+38, alignCentre, ink)
	return p, nil
}

func (p *page) write(w io.Writer) error { return png.Encode(w, p.RGBA) }

func (p *page) fill(r image.Rectangle, c color.Color) {
	draw.Draw(p.RGBA, r, image.NewUniform(c), image.Point{}, draw.Src)
}

// alignment is how many halves of a text's width lie left of its anchor.
type alignment int

const (
	alignLeft alignment = iota
	alignCentre
	alignRight
)

// text writes s with its middle at height y.
func (p *page) text(s string, x, y int, align alignment, c color.Color) {
	pen := font.Drawer{Dst: p.RGBA, Src: image.NewUniform(c), Face: p.face}
	pen.Dot = fixed.P(x-p.width(s)*int(align)/2, y+5)
	pen.DrawString(s)
}

// upright writes s from bottom to top, centred on x and y.
func (p *page) upright(s string, x, y int) {
	flat := page{RGBA: image.NewRGBA(image.Rect(0, 0, p.width(s), 20)), face: p.face}
	flat.fill(flat.Rect, color.White)
	flat.text(s, 0, 10, alignLeft, ink)
	for along := range flat.Rect.Dx() {
		for across := range flat.Rect.Dy() {
			p.SetRGBA(x-10+across, y+flat.Rect.Dx()/2-along, flat.RGBAAt(along, across))
		}
	}
}

func (p *page) width(s string) int { return font.MeasureString(p.face, s).Ceil() }

// shorten drops the middle of a text that is too wide: a path's end matters most.
func (p *page) shorten(s string, width int) string {
	letters := []rune(s)
	for keep := min(len(letters)/2, 120); keep > 0 && p.width(s) > width; keep-- {
		s = string(letters[:keep]) + "…" + string(letters[len(letters)-keep:])
	}
	return s
}
