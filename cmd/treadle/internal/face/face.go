// Package face draws what the pedal's screen shows, to be read by a standing
// player on a dark stage: light on black, and as large as it fits.
package face

import (
	"image"
	"image/color"
)

// View is what is to be shown. The first of Card, Tuner and Playing that is not nil is drawn.
type View struct {
	Card    *Card
	Tuner   *Tuner
	Playing *Playing
}

// Card is one thing in large type: a row of a menu, a value, or a message.
type Card struct {
	Title, Text, Detail string
	Gauge               bool
	Level               float64 // of the gauge, from 0 to 1
	Live                bool    // turning changes the sound
}

// Tuner is what the tuner hears.
type Tuner struct {
	Note  string // empty for nothing
	Cents int
}

// Playing is the sound as it stands.
type Playing struct {
	Song, Preset, Scene string
	Modified            bool
	Mode                string // wah, volume or bypass
	Blocks              []string
	Looper              string // what it is doing, if anything
	Warning             string
}

// style is what differs from screen to screen.
type style struct {
	white, grey, dim, amber, cyan, green, red color.RGBA

	large, small sizes
	margin       int
	row          int // the height of a line in small type
	gauge        int
}

var (
	black = color.RGBA{A: 0xFF}
	lit   = color.RGBA{0xFF, 0xFF, 0xFF, 0xFF}

	oneColour = style{
		white: lit, grey: lit, dim: black, amber: lit, cyan: lit, green: lit, red: lit,
		large: sizes{30, 13}, small: sizes{12, 12}, row: 14, gauge: 4,
	}
	inColour = style{
		white: lit, grey: color.RGBA{0xC0, 0xC0, 0xC0, 0xFF}, dim: color.RGBA{0x30, 0x30, 0x38, 0xFF},
		amber: color.RGBA{0xFF, 0xB8, 0x20, 0xFF}, cyan: color.RGBA{0x40, 0xD8, 0xFF, 0xFF},
		green: color.RGBA{0x40, 0xF0, 0x70, 0xFF}, red: color.RGBA{0xFF, 0x58, 0x48, 0xFF},
		large: sizes{76, 28}, small: sizes{28, 20}, margin: 4, row: 34, gauge: 14,
	}
)

// Face draws for one screen. It belongs to one goroutine.
type Face struct {
	size   image.Point
	colour bool
	fonts  *fonts
}

// New returns the face of a screen. fontFolder is searched for letters that the built-in font lacks.
func New(size image.Point, colour bool, fontFolder string) *Face {
	return &Face{size, colour, newFonts(fontFolder)}
}

// painter is a sheet in a style.
type painter struct {
	sheet
	style
}

// Draw returns a new picture. If it is paged, something did not fit, and the next beat shows more of it.
func (f *Face) Draw(v View, beat int) (picture *image.RGBA, paged bool) {
	p := painter{sheet{RGBA: image.NewRGBA(image.Rectangle{Max: f.size}), fonts: f.fonts, beat: beat}, oneColour}
	if f.colour {
		p.style = inColour
	}
	p.fill(p.Rect, black)
	switch {
	case v.Card != nil:
		p.card(v.Card)
	case v.Tuner != nil:
		p.tuner(v.Tuner)
	case v.Playing != nil && f.colour:
		p.names(v.Playing, p.bars(v.Playing))
	case v.Playing != nil:
		p.names(v.Playing, p.footer(v.Playing))
	}
	return p.RGBA, p.paged
}

func (p *painter) card(c *Card) {
	area, ink := p.Rect, p.white
	if c.Title != "" {
		title, titleInk := cutTop(&area, p.row), p.grey
		if c.Live {
			p.fill(title, p.amber)
			ink, titleInk = p.amber, black
		}
		p.write(c.Title, p.small, narrowed(title, p.margin), titleInk)
	}
	if c.Gauge {
		gauge := cutBottom(&area, p.gauge)
		p.fill(gauge, p.dim)
		p.fill(cutLeft(&gauge, max(int(c.Level*float64(gauge.Dx())), 2)), ink)
	}
	area = narrowed(area, p.margin)
	if c.Detail != "" {
		p.write(c.Detail, sizes{p.small.most * 3 / 2, p.small.least}, cutBottom(&area, p.row*3/2), p.cyan)
	}
	p.write(c.Text, p.large, area, ink)
}
