package plot

import (
	"image/color"
	"math"
)

// columns is how many slices of time are kept. When they run out, neighbours
// merge and each covers twice as long, so at least half are always in use:
// about one for each pixel.
const columns = 2048

// extent is the least and the greatest of some values.
type extent struct{ low, high float64 }

var nothing = extent{math.Inf(1), math.Inf(-1)}

func (e extent) empty() bool { return e.low > e.high }

func (e extent) join(other extent) extent {
	return extent{min(e.low, other.low), max(e.high, other.high)}
}

// with takes in v, unless it is not finite.
func (e extent) with(v float64) extent {
	if !finite(v) {
		return e
	}
	return e.join(extent{v, v})
}

// timeline summarises a sound and some traces that run beside it, in constant
// memory.
type timeline struct {
	rate     int
	frames   int64
	span     int64 // frames in a column
	traces   [][columns]extent
	spectrum *spectrogram
}

func newTimeline(rate, traces int, hz axis) *timeline {
	t := &timeline{
		rate:     rate,
		span:     int64(max(rate/1000, 1)),
		traces:   make([][columns]extent, traces),
		spectrum: newSpectrogram(rate, hz),
	}
	for i := range t.traces {
		for column := range columns {
			t.traces[i][column] = nothing
		}
	}
	return t
}

// add takes the next block of sound, and each trace's extent during it.
func (t *timeline) add(sound []float32, during []extent) {
	if len(sound) == 0 {
		return
	}
	end := t.frames + int64(len(sound))
	for end > columns*t.span {
		t.halve()
	}
	for i, e := range during {
		for column := t.frames / t.span; column <= (end-1)/t.span; column++ {
			t.traces[i][column] = t.traces[i][column].join(e)
		}
	}
	t.spectrum.add(sound, t.frames, t.span)
	t.frames = end
}

func (t *timeline) halve() {
	for i := range t.traces {
		trace := &t.traces[i]
		for column := range columns {
			if column < columns/2 {
				trace[column] = trace[2*column].join(trace[2*column+1])
			} else {
				trace[column] = nothing
			}
		}
	}
	t.spectrum.halve()
	t.span *= 2
}

func (t *timeline) axis() axis {
	seconds := max(float64(t.frames)/float64(t.rate), 0.001)
	if seconds > 600 {
		return axis{label: "Time (min)", max: seconds / 60}
	}
	return axis{label: "Time (s)", max: seconds}
}

// under returns the first and last columns that lie under a pixel.
func (t *timeline) under(pixel, width int) (first, last int) {
	start, end := t.frames*int64(pixel)/int64(width), t.frames*int64(pixel+1)/int64(width)
	return int(start / t.span), int(max(end-1, start) / t.span)
}

// pixels returns a trace's extent under each pixel of a panel's width.
func (t *timeline) pixels(trace, width int) []extent {
	extents := make([]extent, width)
	for pixel := range extents {
		extents[pixel] = nothing
		for column, last := t.under(pixel, width); column <= last; column++ {
			extents[pixel] = extents[pixel].join(t.traces[trace][column])
		}
	}
	return extents
}

func (t *timeline) whole(trace int) extent { return t.pixels(trace, 1)[0] }

// coverage is the share of a panel that a trace would hide.
func (t *timeline) coverage(p panel, trace int) float64 {
	hidden := 0
	for _, e := range t.pixels(trace, p.box.Dx()) {
		if !e.empty() {
			hidden += p.row(e.low) - p.row(e.high)
		}
	}
	return float64(hidden) / float64(p.box.Dx()*p.box.Dy())
}

// draw strokes a trace, as a band where it moves faster than the pixels.
func (t *timeline) draw(p panel, trace int, c color.Color) {
	extents := t.pixels(trace, p.box.Dx())
	xs, ys := make([]float64, len(extents)), make([]float64, len(extents))
	for pixel, e := range extents {
		xs[pixel], ys[pixel] = p.page.x.value((float64(pixel)+0.5)/float64(len(extents))), math.NaN()
		if !e.empty() && p.y.share(e.high) >= 0 && p.y.share(e.low) <= 1 {
			ys[pixel] = (e.low + e.high) / 2
			p.bar(pixel, e.low, e.high, c)
		}
	}
	p.line(xs, ys, 1.6, c)
}
