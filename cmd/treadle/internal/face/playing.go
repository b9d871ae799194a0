package face

import (
	"fmt"
	"image"
	"image/color"
	"slices"
	"strings"
)

// names shares an area among the song, the preset and the scene.
func (p *painter) names(now *Playing, area image.Rectangle) {
	type name struct {
		text string
		ink  color.RGBA
	}
	preset := now.Preset
	if now.Modified {
		preset += "*"
	}
	names := slices.DeleteFunc([]name{{now.Song, p.cyan}, {preset, p.white}, {now.Scene, p.green}}, func(n name) bool { return n.text == "" })
	area = narrowed(area, p.margin)
	for i, n := range names {
		p.write(n.text, p.large, cutTop(&area, area.Dy()/(len(names)-i)), n.ink)
	}
}

// bars draws the mode above and the blocks below, and returns the room that is left.
func (p *painter) bars(now *Playing) image.Rectangle {
	area := p.Rect
	top := cutTop(&area, p.row)
	ink := map[string]color.RGBA{"wah": p.amber, "volume": p.cyan, "bypass": p.red}[now.Mode]
	mode := top
	if now.Looper != "" {
		mode = cutLeft(&top, top.Dx()/2)
		looperInk := p.red
		if now.Looper == "playing" || now.Looper == "stopped" {
			looperInk = p.green
		}
		p.write(now.Looper, p.small, narrowed(top, p.margin), looperInk)
	}
	p.fill(mode, ink)
	p.write(strings.ToUpper(now.Mode), p.small, mode, black)

	size := p.small.least
	rows, most := p.chipRows(now.Blocks, size), 2
	if now.Warning != "" {
		band := cutBottom(&area, 2*leading(size)+2)
		p.fill(band, color.RGBA{0x90, 0, 0, 0xFF})
		p.write("!", sizes{40, 40}, cutLeft(&band, 22), p.amber)
		p.write(now.Warning, p.small, band, p.white)
		most = 1
	}
	shown := min(most, len(rows))
	room := cutBottom(&area, shown*(leading(size)+5))
	rows = rows[most*p.page((len(rows)+most-1)/most):]
	for _, row := range rows[:min(shown, len(rows))] {
		strip := cutTop(&room, leading(size)+5)
		cutLeft(&strip, (strip.Dx()-p.chipsWidth(row, size))/2)
		for _, block := range row {
			chip := cutLeft(&strip, p.chipsWidth([]string{block}, size)).Inset(2)
			p.fill(chip, p.dim)
			p.line(p.fonts.spell(block), size, chip, p.white)
		}
	}
	return area
}

func (p *painter) chipsWidth(blocks []string, size int) (width int) {
	for _, block := range blocks {
		width += p.width(p.fonts.spell(block), size) + 14
	}
	return width
}

func (p *painter) chipRows(blocks []string, size int) (rows [][]string) {
	for len(blocks) > 0 {
		n := 1
		for n < len(blocks) && p.chipsWidth(blocks[:n+1], size) <= p.Rect.Dx() {
			n++
		}
		rows, blocks = append(rows, blocks[:n]), blocks[n:]
	}
	return rows
}

// footer is a small screen's one line for the mode, beside which the blocks and a
// warning take turns. It returns the room that is left.
func (p *painter) footer(now *Playing) image.Rectangle {
	area, size := p.Rect, p.small.least
	strip := cutBottom(&area, p.row)
	mode := strings.ToUpper(fmt.Sprintf("%.3s", now.Mode))
	tag := cutLeft(&strip, p.width(mode, size)+4)
	p.fill(tag, lit)
	p.line(mode, size, tag, black)

	if now.Warning != "" {
		mark := cutLeft(&strip, 9)
		mark.Min.X += 2
		p.fill(mark, lit)
		p.line("!", size, mark, black)
	}
	cutLeft(&strip, 2)
	var pages []string
	for _, text := range []string{now.Warning, now.Looper, strings.Join(now.Blocks, " ")} {
		lines, _ := p.wrap(p.fonts.spell(text), size, strip.Dx())
		pages = append(pages, lines...)
	}
	if len(pages) > 0 {
		p.line(pages[p.page(len(pages))], size, strip, lit)
	}
	return area
}
