package face

import (
	"fmt"
	"image"
)

// inTune is in cents, as for the LEDs.
const inTune = 2

// tuner grows a bar from the middle towards the side that the note is off on. A note
// that is in tune is lit from behind, which shows from afar and without colour.
func (p *painter) tuner(t *Tuner) {
	area := p.Rect
	scale := cutBottom(&area, area.Dy()/4)
	middle, unit := scale.Dx()/2, max(scale.Dx()/128, 1)
	note, ink := t.Note, p.amber
	switch off := max(min(t.Cents, 50), -50); {
	case t.Note == "":
		note, ink = "tuner", p.grey
	case -inTune <= off && off <= inTune:
		p.fill(area, p.green)
		ink = black
	default:
		// The first ten cents take half of the way, since tuning ends there.
		far := max(off, -off)
		reach := min(far, 10)*middle/20 + max(far-10, 0)*middle/80
		if far > 10 {
			ink = p.red
		}
		p.fill(image.Rect(middle, scale.Min.Y+2*unit, middle+reach*off/far, scale.Max.Y-2*unit), ink)
		side := image.Rect(0, 0, area.Dx()/5, area.Max.Y)
		if off > 0 {
			side = side.Add(image.Pt(area.Dx()-side.Dx(), 0))
		}
		p.write(fmt.Sprintf("%+d", t.Cents), p.small, side, ink)
	}
	p.fill(image.Rect(middle-unit, scale.Min.Y+unit, middle+unit, scale.Max.Y), p.white)
	p.write(note, sizes{area.Dy(), p.large.least}, narrowed(area, area.Dx()/5), ink)
}
