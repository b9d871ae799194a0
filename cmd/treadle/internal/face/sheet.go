package face

import (
	"image"
	"image/color"
	"image/draw"
	"strings"

	"golang.org/x/image/math/fixed"
)

// sheet is one picture, while it is drawn.
type sheet struct {
	*image.RGBA
	fonts *fonts
	// beat counts the turns of the page, for what is too long to be shown at once.
	beat  int
	paged bool
}

func (s *sheet) fill(area image.Rectangle, ink color.RGBA) {
	draw.Draw(s.RGBA, area, image.NewUniform(ink), image.Point{}, draw.Src)
}

// page chooses one of several.
func (s *sheet) page(of int) int {
	s.paged = s.paged || of > 1
	return s.beat % max(of, 1)
}

// leading is the height of a line, from the accents on capitals to the descenders.
func leading(size int) int { return (size*23 + 10) / 20 }

func (s *sheet) width(line string, size int) int {
	var sum fixed.Int26_6
	for _, r := range line {
		advance, _ := s.fonts.face(r, size).GlyphAdvance(r)
		sum += advance
	}
	return sum.Ceil()
}

// wrap breaks after spaces and hyphens. whole is false if it had to break a word too.
func (s *sheet) wrap(text string, size, width int) (lines []string, whole bool) {
	whole = true
	for text != "" {
		end, gap, used := len(text), 0, 0
		for i, r := range text {
			if r == ' ' {
				gap = i
			}
			if used += s.width(string(r), size); used > width && i > 0 {
				end = i
				break
			}
			// Chinese and Japanese have no spaces, and break anywhere.
			if r == '-' || r == '_' || r == '/' || r == ']' || r >= 0x3000 {
				gap = i + len(string(r))
			}
		}
		if end < len(text) && gap > 0 {
			end = gap
		} else if end < len(text) {
			whole = false
		}
		lines, text = append(lines, strings.TrimSpace(text[:end])), strings.TrimSpace(text[end:])
	}
	return lines, whole
}

// line draws text that has been spelt, in the middle of an area.
func (s *sheet) line(text string, size int, area image.Rectangle, ink color.RGBA) {
	dot := fixed.P(area.Min.X+(area.Dx()-s.width(text, size))/2, area.Min.Y+(area.Dy()-leading(size))/2+(size*23+12)/25)
	for _, r := range leftToRight(text) {
		at, mask, from, advance, _ := s.fonts.face(r, size).Glyph(dot, r)
		draw.DrawMask(s.RGBA, at, image.NewUniform(ink), image.Point{}, mask, from, draw.Over)
		dot.X += advance
	}
}

// sizes is the largest and the smallest type for a text, in pixels.
type sizes struct{ most, least int }

// write sets a text as large as its area allows. Nothing is cut off: what does not fit
// in the smallest type is shown a page at a time.
func (s *sheet) write(text string, in sizes, area image.Rectangle, ink color.RGBA) {
	text = s.fonts.spell(text)
	size := in.most
	lines, whole := s.wrap(text, size, area.Dx())
	for size > in.least && (!whole || len(lines)*leading(size) > area.Dy()) {
		size = max(size-1-size/24, in.least)
		lines, whole = s.wrap(text, size, area.Dx())
	}
	if room := max(area.Dy()/leading(size), 1); len(lines) > room {
		lines = lines[room*s.page((len(lines)+room-1)/room):]
		lines = lines[:min(room, len(lines))]
	}
	top := area.Min.Y + (area.Dy()-len(lines)*leading(size))/2
	for _, text := range lines {
		s.line(text, size, image.Rect(area.Min.X, top, area.Max.X, top+leading(size)), ink)
		top += leading(size)
	}
}

// cutTop, cutBottom and cutLeft take a strip off an area.
func cutTop(area *image.Rectangle, height int) image.Rectangle {
	area.Min.Y += height
	return image.Rect(area.Min.X, area.Min.Y-height, area.Max.X, area.Min.Y)
}

func cutBottom(area *image.Rectangle, height int) image.Rectangle {
	area.Max.Y -= height
	return image.Rect(area.Min.X, area.Max.Y, area.Max.X, area.Max.Y+height)
}

func cutLeft(area *image.Rectangle, width int) image.Rectangle {
	area.Min.X += width
	return image.Rect(area.Min.X-width, area.Min.Y, area.Min.X, area.Max.Y)
}

func narrowed(area image.Rectangle, by int) image.Rectangle {
	area.Min.X, area.Max.X = area.Min.X+by, area.Max.X-by
	return area
}
