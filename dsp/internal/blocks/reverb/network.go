package reverb

import "treadle/dsp/internal/parts"

const (
	lines     = 8
	diffusers = 4
	// span is the most frames taken at once. No delay is shorter, so within a span no
	// sample waits for another, and each step is a plain loop over a slice.
	span = 64
)

// space is a feedback delay network's size, in ms. No two lengths have a simple ratio.
type space struct {
	diffuse      [diffusers]float64 // allpasses at the input, as in Dattorro's "Effect Design, Part 1" (1997)
	line, inLoop [lines]float64     // each line, and the allpass that thickens every trip round it
	early        [lines]float64     // where each line is also heard, before its end
	gain         float64            // makes a guitar's reverb about as loud as the guitar, at a decay of 2 s
}

var spaces = [...]space{
	room: {
		diffuse: [...]float64{2.31, 3.73, 6.07, 9.41},
		line:    [...]float64{29.3, 37.9, 43.1, 52.3, 59.9, 67.7, 79.3, 88.7},
		inLoop:  [...]float64{7.13, 11.9, 5.39, 13.7, 8.87, 15.1, 6.29, 10.3},
		early:   [...]float64{1.7, 2.9, 8.3, 11.3, 15.7, 18.1, 22.9, 26.3},
		gain:    0.55,
	},
	plate: {
		diffuse: [...]float64{3.41, 4.91, 8.69, 13.1},
		line:    [...]float64{47.3, 61.7, 79.1, 97.9, 113.3, 131.9, 151.1, 173.3},
		inLoop:  [...]float64{13.3, 19.7, 9.7, 23.9, 16.1, 27.1, 11.3, 21.1},
		early:   [...]float64{1.9, 3.1, 13.7, 17.3, 25.1, 29.9, 37.1, 43.3},
		gain:    0.72,
	},
}

// loop is a delay line that is read and written a span at a time. The start of its
// memory is repeated after the end, so that a span never wraps.
type loop struct {
	samples    []float32
	at, length int
}

func newLoop(ms, rate float64) loop {
	length := max(int(ms*rate/1000), span)
	return loop{samples: make([]float32, length+span), length: length}
}

// ago is the span that was written some frames ago, from span up to the length.
func (l *loop) ago(frames, count int) []float32 {
	from := l.at - frames
	if from < 0 {
		from += l.length
	}
	return l.samples[from : from+count]
}

// oldest is the span that is a whole length old. What is left in it is the newest, after turn.
func (l *loop) oldest(count int) []float32 { return l.samples[l.at : l.at+count] }

func (l *loop) turn(count int) {
	end := l.at + count
	if l.at < span {
		copy(l.samples[l.length+l.at:], l.samples[l.at:min(end, span)])
	}
	if l.at = end; end >= l.length {
		l.at = copy(l.samples, l.samples[l.length:end])
	}
}

// allpass smears x in place. keep is what a trip round it leaves of the decay.
func (l *loop) allpass(x []float32, g, keep float32) {
	parts.Allpass(x, l.oldest(len(x)), g, keep)
	l.turn(len(x))
}

// network is the room and the plate. Every delay in it loses its own share of the decay,
// so all of its modes die together and no note rings on.
type network struct {
	rate         float64
	space        *space
	diffuse      [diffusers]loop
	line, inLoop [lines]loop
	early        [lines]int
	diffuserKeep [diffusers]float32
	inLoopKeep   [lines]float32
	earlyGain    [lines]float32
	losses       [lines]loss
	dark         [lines]float32
	fed          [span]float32
	trips        [lines][span]float32
}

func newNetwork(s *space, rate float64) *network {
	n := &network{rate: rate, space: s}
	for i, ms := range s.diffuse {
		n.diffuse[i] = newLoop(ms, rate)
	}
	for i := range lines {
		n.line[i], n.inLoop[i], n.early[i] = newLoop(s.line[i], rate), newLoop(s.inLoop[i], rate), max(int(s.early[i]*rate/1000), span)
	}
	return n
}

func (n *network) clear() {
	for _, loops := range [...][]loop{n.diffuse[:], n.line[:], n.inLoop[:]} {
		for i := range loops {
			clear(loops[i].samples)
		}
	}
	clear(n.dark[:])
}

func (n *network) tune(decaySeconds, toneHz float64) {
	keep := func(frames int) float64 { return kept(float64(frames)/n.rate, decaySeconds) }
	for i := range n.diffuse {
		n.diffuserKeep[i] = float32(keep(n.diffuse[i].length))
	}
	for i := range lines {
		line, inLoop := keep(n.line[i].length), keep(n.inLoop[i].length)
		n.inLoopKeep[i], n.losses[i] = float32(inLoop), newLoss(line, line*inLoop, toneHz, n.rate)
		n.earlyGain[i] = float32(keep(n.early[i]) * n.space.gain)
	}
}

func (n *network) ring(in, left, right []float32) {
	for len(in) > 0 {
		count := min(len(in), span)
		n.ringSpan(in[:count], left[:count], right[:count])
		in, left, right = in[count:], left[count:], right[count:]
	}
}

// signs keeps the lines from adding up to a comb, at the output.
var signs = [lines]float32{1, 1, -1, 1, -1, -1, 1, -1}

func (n *network) ringSpan(in, left, right []float32) {
	count := len(in)
	fed := n.fed[:copy(n.fed[:], in)]
	for i := range n.diffuse {
		n.diffuse[i].allpass(fed, 0.68, n.diffuserKeep[i])
	}
	n.darken(0, count)
	n.darken(4, count)
	clear(left)
	clear(right)
	// Each side hears four lines early, and the other four at their ends.
	for side, heard := range [...][]float32{left, right} {
		var early, ends [lines / 2]tap
		for k := range early {
			i, other := 2*k+side, 2*k+1-side
			early[k] = tap{n.line[i].ago(n.early[i], count), signs[i] * n.earlyGain[i]}
			ends[k] = tap{n.trips[other][:], signs[(other+3)%lines] * float32(n.space.gain)}
		}
		gather(heard, &early)
		gather(heard, &ends)
	}
	scatter(&n.trips, fed)
	for i := range lines {
		trip := n.trips[i][:count]
		n.inLoop[i].allpass(trip, 0.55*signs[i], n.inLoopKeep[i])
		copy(n.line[i].oldest(count), trip)
		n.line[i].turn(count)
	}
}

// darken takes the ends of four lines through their losses, side by side so that none waits.
func (n *network) darken(first, count int) {
	l, y, out := (*[4]loss)(n.losses[first:]), (*[4]float32)(n.dark[first:]), (*[4][span]float32)(n.trips[first:])
	x0, x1, x2, x3 := n.line[first].oldest(count), n.line[first+1].oldest(count), n.line[first+2].oldest(count), n.line[first+3].oldest(count)
	y0, y1, y2, y3 := y[0], y[1], y[2], y[3]
	for i := range out[0][:count] {
		y0, y1 = l[0].gain*x0[i]+l[0].pole*y0, l[1].gain*x1[i]+l[1].pole*y1
		y2, y3 = l[2].gain*x2[i]+l[2].pole*y2, l[3].gain*x3[i]+l[3].pole*y3
		out[0][i], out[1][i], out[2][i], out[3][i] = y0, y1, y2, y3
	}
	*y = [4]float32{y0, y1, y2, y3}
}
