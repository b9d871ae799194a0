// Package delay is a digital, an analogue and a tape echo.
package delay

import (
	"math"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/parts"
)

type style uint8

const (
	digital style = iota
	analog
	tape
)

const (
	longestMS = 2000
	// span is the most frames taken at once. No repeat comes sooner, so none waits for another.
	span = 64
	// steadyTempo is the share by which a MIDI clock's tempo may wander before the repeats follow it.
	steadyTempo = 0.004
)

type settings struct {
	style                                   style
	sync                                    block.Note
	timeMS, feedback, level, toneHz, spread float64
	trails                                  bool
}

// Type is the block.
var Type = block.Declare(block.Kind[settings]{
	Name: "delay", Help: "Echoes: clean, dark or wobbling", Stereo: true, Widens: true,
	Knobs: func(s *settings) []block.Knob {
		return []block.Knob{
			block.Choice("style", &s.style, "digital", []string{"digital", "analog", "tape"}, "analog darkens and saturates each repeat; tape also thins it and wobbles"),
			block.Number("time_ms", &s.timeMS, 10, longestMS, 400, "ms", "Between repeats, unless synced").Log().When("sync", "off"),
			block.Choice("sync", &s.sync, "off", block.NoteNames, "The time as a note at the tempo, halved until it fits in 2 s").Live(),
			block.Number("feedback", &s.feedback, 0, 1, 0.35, "", "Each repeat against the one before"),
			block.Number("level", &s.level, 0, 1, 0.5, "", "The first repeat against the dry signal"),
			block.Number("tone_hz", &s.toneHz, 500, 12000, 3500, "Hz", "Each repeat is darkened above this").Log().When("style", "analog", "tape"),
			block.Number("spread", &s.spread, 0, 1, 0, "", "In stereo, 1 sends the repeats left and right in turn"),
			block.Toggle("trails", &s.trails, true, "Ring on after being switched off"),
		}
	},
	New: func(s *settings, f block.Format) block.Block[settings] {
		knob := parts.NewGlide(f.Rate)
		d := &delay{
			rate: f.Rate, tracks: make([]track, f.Channels), tap: parts.NewTap(f.Rate), head: newHead(s.style, f.Rate),
			feedback: knob, level: knob, spread: knob, tone: knob, thin: pole(thinHz, f.Rate),
		}
		for i := range d.tracks {
			d.tracks[i].line = parts.NewLine(int((longestMS + wobbleMS) * f.Rate / 1000))
			// Touching the memory now spares the audio thread its page faults.
			d.tracks[i].line.Clear()
		}
		return d
	},
})

type delay struct {
	settings                      settings
	rate, tempo                   float64
	frames                        int // the time that is wanted
	feedback, level, spread, tone parts.Glide
	thin                          float32
	tap                           parts.Tap // the digital style's
	head                          head      // the others'
	tracks                        []track
	tones                         [span]float32
	// Clearing two seconds of line could take longer than a buffer, so what is older than this is skipped.
	written      int
	placed, wide bool
}

func (d *delay) Set(s *settings) {
	d.settings = *s
	d.feedback.To(s.feedback)
	d.level.To(s.level)
	d.spread.To(s.spread)
	d.tone.To(float64(pole(s.toneHz, d.rate)))
	d.retime()
}

func (d *delay) retime() {
	ms := d.settings.timeMS
	if beats := d.settings.sync.Beats(); beats > 0 && d.tempo > 0 {
		for ms = 60000 * beats / d.tempo; ms > longestMS; {
			ms /= 2
		}
	}
	d.frames = max(int(math.RoundToEven(ms*d.rate/1000)), span+2+int(wobbleMS*d.rate/1000))
	d.tap.To(d.frames)
}

func (d *delay) Reset() {
	for _, knob := range [...]*parts.Glide{&d.feedback, &d.level, &d.spread, &d.tone} {
		knob.Arrive()
	}
	for i := range d.tracks {
		d.tracks[i] = track{line: d.tracks[i].line}
		for range 4 { // what the cubic reads beside the oldest frame
			d.tracks[i].line.Write(0)
		}
	}
	d.written, d.tempo, d.placed, d.wide = 0, 0, false, false
}

func (d *delay) Tail() int {
	if !d.settings.trails {
		return 0
	}
	return max(d.frames, int(d.head.place)) + int(0.05*d.rate)
}

func (d *delay) Process(r *block.Run) {
	if math.Abs(r.Tempo-d.tempo) > steadyTempo*d.tempo {
		d.tempo = r.Tempo
		d.retime()
	}
	if !d.placed {
		d.placed = true
		d.tap.Arrive()
		d.head.rest(d.frames)
	}
	if d.wide = d.wide || len(r.Audio) == 2 || d.settings.spread > 0 && len(d.tracks) == 2; d.wide {
		r.Widen()
	}
	for from, frames := 0, len(r.Audio[0]); from < frames; from += span {
		if to := min(from+span, frames); d.wide {
			d.stereo(r.Audio[0][from:to], r.Audio[1][from:to])
		} else {
			d.mono(r.Audio[0][from:to])
		}
	}
}

// mono plays every repeat, whatever the spread. A second track is kept the same, to be widened into.
func (d *delay) mono(samples []float32) {
	t := &d.tracks[0]
	d.read(d.tracks[:1], len(samples))
	passing, tones := t.passing[:len(samples)], d.tones[:len(samples)]
	for i, x := range samples {
		heard := passing[i]
		passing[i], tones[i] = x+float32(d.feedback.Next())*heard, float32(d.tone.Next())
		samples[i] = x + float32(d.level.Next())*heard
	}
	d.colour(t, tones)
	for n := range d.tracks {
		d.tracks[n].line.WriteAll(passing)
		d.tracks[n].filters = t.filters
	}
}

// stereo at full spread feeds the left alone, and each side from the other.
func (d *delay) stereo(left, right []float32) {
	d.read(d.tracks, len(left))
	a, b, tones := d.tracks[0].passing[:len(left)], d.tracks[1].passing[:len(left)], d.tones[:len(left)]
	for i, l := range left {
		r, spread, feedback, level := right[i], float32(d.spread.Next()), float32(d.feedback.Next()), float32(d.level.Next())
		left[i], right[i], tones[i] = l+level*a[i], r+level*b[i], float32(d.tone.Next())
		crossed := spread * (b[i] - a[i])
		a[i], b[i] = l+spread*(r-l)/2+feedback*(a[i]+crossed), r-spread*r+feedback*(b[i]-crossed)
	}
	for n := range d.tracks {
		d.colour(&d.tracks[n], tones)
		d.tracks[n].line.WriteAll(d.tracks[n].passing[:len(left)])
	}
}

// read leaves a span of each track's repeats in its passing. The span is not yet written,
// so frame i finds everything i frames nearer.
func (d *delay) read(tracks []track, count int) {
	if d.settings.style == digital {
		for i := range count {
			now, old, share := d.tap.Next()
			for n := range tracks {
				x := tracks[n].at(now-i, d.written)
				if share != 0 {
					x += share * (tracks[n].at(old-i, d.written) - x)
				}
				tracks[n].passing[i] = x
			}
		}
	} else {
		for i := range count {
			place := d.head.next(d.frames)
			whole := int(place)
			ago, weights := whole-i, parts.NewSpline(float32(place-float64(whole)))
			for n := range tracks {
				t := &tracks[n]
				if t.passing[i] = 0; ago <= d.written+2 {
					t.passing[i] = weights.Of(t.line.Read(ago-1), t.line.Read(ago), t.line.Read(ago+1), t.line.Read(ago+2))
				}
			}
		}
	}
	d.written = min(d.written+count, 1<<30)
}

// Meter is the time between repeats, in ms.
func (d *delay) Meter() block.Meter {
	return block.Meter{Value: float32(1000 * float64(d.frames) / d.rate)}
}
