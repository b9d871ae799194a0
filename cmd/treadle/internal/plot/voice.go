package plot

import (
	"io"
	"math"
)

// Track names a voice descriptor, and gives its values for a closed and an open wah.
type Track struct {
	Name, Unit   string
	Closed, Open float64
}

// Voice is a picture of several descriptors following one voice. Its memory
// does not grow with the recording's length.
type Voice struct {
	timeline *timeline
	tracks   []Track
	during   []extent // each track's value, then its sweep
}

// NewVoice starts a picture of a voice at rate Hz.
func NewVoice(rate int, tracks []Track) *Voice {
	return &Voice{
		timeline: newTimeline(rate, 2*len(tracks), axis{label: "Frequency (Hz)", max: 4000}),
		tracks:   tracks,
		during:   make([]extent, 2*len(tracks)),
	}
}

// Add takes the next block of the voice, and each track's value and sweep
// during it. A value of NaN leaves a gap.
func (v *Voice) Add(sound []float32, values, sweeps []float64) {
	for i := range v.tracks {
		v.during[2*i], v.during[2*i+1] = nothing.with(values[i]), nothing.with(sweeps[i])
	}
	v.timeline.add(sound, v.during)
}

// WritePNG draws the voice's spectrogram, and under it a panel for each track.
func (v *Voice) WritePNG(w io.Writer, title string) error {
	line := v.timeline
	heights := []int{rows}
	for range v.tracks {
		heights = append(heights, 100)
	}
	page, err := newPage(title, line.axis(), heights...)
	if err != nil {
		return err
	}
	line.drawSpectrogram(page, 0, "Voice")
	for i, track := range v.tracks {
		values := line.whole(2 * i).with(track.Closed).with(track.Open)
		margin := math.Max(0.06*(values.high-values.low), 1e-9)
		graph := page.panel(i+1, track.Name, axis{label: track.Unit, min: values.low - margin, max: values.high + margin})
		if i == 0 {
			graph.note("line: the descriptor     dashes: its closed and open values     shading: the sweep")
		}
		v.shade(panel{page, graph.box, axis{max: 1}}, 2*i+1)
		graph.dashes(track.Closed)
		graph.dashes(track.Open)
		line.draw(graph, 2*i, pens[0])
	}
	return page.write(w)
}

// shade fills in a sweep, with its scale on the right.
func (v *Voice) shade(graph panel, trace int) {
	for pixel, sweep := range v.timeline.pixels(trace, graph.box.Dx()) {
		if sweep.high > 0.005 {
			graph.bar(pixel, 0, (sweep.low+sweep.high)/2, wash)
		}
	}
	for _, end := range []float64{0, 1} {
		graph.page.text(tickLabel(end), graph.box.Max.X+9, graph.row(end), alignLeft, pens[1])
	}
	graph.page.upright("Sweep", graph.box.Max.X+36, (graph.box.Min.Y+graph.box.Max.Y)/2)
}
