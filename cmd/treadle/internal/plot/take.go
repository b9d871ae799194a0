package plot

import (
	"image/color"
	"io"
)

// A Take's traces.
const (
	takeInput = iota
	takeSweep
	takeHz
	takeTraces
)

// Take is a picture of a sound's way through the pedal. Its memory does not
// grow with the sound's length.
type Take struct{ timeline *timeline }

// NewTake starts a picture of sound at rate Hz.
func NewTake(rate int) *Take {
	return &Take{newTimeline(rate, takeTraces, axis{"Frequency (Hz)", 60, 10000, true})}
}

// Add takes the next block, about 1 ms, of one channel's input and output, and
// the filter's sweep and frequency during it. An hz of 0 leaves a gap.
func (t *Take) Add(in, out []float32, sweep, hz float64) {
	during := [takeTraces]extent{nothing, nothing.with(sweep), nothing}
	for _, x := range in {
		during[takeInput] = during[takeInput].with(float64(x))
	}
	if hz > 0 {
		during[takeHz] = nothing.with(hz)
	}
	t.timeline.add(out, during[:])
}

// WritePNG draws the input, the sweep and the output's spectrogram.
func (t *Take) WritePNG(w io.Writer, title string) error {
	line := t.timeline
	page, err := newPage(title, line.axis(), 130, 130, rows)
	if err != nil {
		return err
	}
	input := line.whole(takeInput)
	peak := 1.05 * max(input.high, -input.low, 0.001)
	line.draw(page.panel(0, "Input", axis{label: "Amplitude", min: -peak, max: peak}), takeInput, pens[0])
	line.draw(page.panel(1, "Sweep", axis{label: "Heel 0, toe 1", min: -0.04, max: 1.04}), takeSweep, pens[1])
	output := line.drawSpectrogram(page, 2, "Output")
	// On a long take a busy filter would paint the spectrogram white.
	if line.coverage(output, takeHz) < 0.05 {
		output.note("white line: the filter's frequency")
		line.draw(output, takeHz, color.White)
	}
	return page.write(w)
}
