package dsp

import "math"

type filterKind uint8

const (
	svfFilter filterKind = iota
	chamberlinFilter
	firFilter
)

// tuning maps the sweep to a frequency.
type tuning struct {
	rate, low, high, curve float64
	linear                 bool
}

func (t *tuning) hz(sweep float64) float64 {
	v := math.Pow(sweep, t.curve)
	f := t.low + (t.high-t.low)*v
	if !t.linear {
		f = t.low * math.Pow(t.high/t.low, v)
	}
	return min(f, 0.45*t.rate)
}

// angle is w = pi f / rate.
func (t *tuning) angle(sweep float64) float64 { return math.Pi * t.hz(sweep) / t.rate }

// tableSteps keeps a moving V847 within -90 dB of its exact coefficients.
const tableSteps = 512

type wahDesign struct {
	tuning
	settings wahSettings
	source   source
	filter   filterKind
	rule     rule
	dry, wet float64
	table    [tableSteps + 2]coefficients // the last entry pads the toe for interpolation
}

func (d *wahDesign) design(s wahSettings, rate float64) {
	if s == d.settings && rate == d.rate {
		return
	}
	d.settings = s
	d.tuning = tuning{rate: rate, low: s.MinHz, high: s.MaxHz, curve: s.Curve, linear: s.Scale == "linear"}
	d.dry, d.wet = 1-s.Mix, s.Mix*gain(s.LevelDB)
	d.source = fromNothing
	if s.Enabled {
		d.source = sources[s.Source]
	}
	switch d.rule = rules[s.Model]; {
	case d.rule != nil:
		d.filter = svfFilter
	case s.Model == "chamberlin":
		d.filter = chamberlinFilter
	default:
		d.filter = firFilter
		return
	}
	for i := range d.table {
		d.table[i] = d.exact(min(float64(i)/tableSteps, 1))
	}
}

// exact works the coefficients out from the equations.
func (d *wahDesign) exact(sweep float64) coefficients {
	f := d.hz(sweep)
	w := math.Pi * f / d.rate
	if d.filter == chamberlinFilter {
		return chamberlinCoefficients(d.settings.Q, w, d.dry, d.wet)
	}
	return svfCoefficients(d.rule(&d.settings, f, w), w, d.dry, d.wet)
}

// wah is the wah block for every channel.
type wah struct {
	poles  []twoPole
	firs   []fir
	sweep  float64      // at the last tick
	parked float64      // the sweep that exact belongs to
	exact  coefficients // for a filter at rest, where a table's error could be heard against a high Q
}

func newWah(rate float64, channels int) wah {
	w := wah{poles: make([]twoPole, channels), firs: make([]fir, channels)}
	for i := range w.firs {
		w.firs[i] = newFIR(rate)
	}
	return w
}

// start puts the filter on sweep, ringing as from does, or silent if from is nil.
func (w *wah) start(d *wahDesign, sweep float64, from *wah) {
	w.sweep, w.parked = sweep, sweep
	if d.filter == firFilter {
		for i := range w.firs {
			f := &w.firs[i]
			f.start(d.angle(sweep))
			if clear(f.history); from != nil {
				copy(f.history, from.firs[i].history)
				f.at = from.firs[i].at
			}
		}
		return
	}
	w.exact = d.exact(sweep)
	for i := range w.poles {
		w.poles[i] = twoPole{now: w.exact}
		if from != nil {
			w.poles[i].poleState = from.poles[i].poleState
		}
	}
}

func (w *wah) process(d *wahDesign, cues []cue, in, out [][]float32) {
	if d.filter == firFilter {
		for i := range w.firs {
			w.firs[i].process(d, cues, in[i], out[i])
		}
		return
	}
	w.lookUp(d, cues)
	for i := range w.poles {
		if d.filter == svfFilter {
			w.poles[i].svf(cues, in[i], out[i])
		} else {
			w.poles[i].chamberlin(cues, in[i], out[i])
		}
	}
}

// lookUp gives each tick the coefficients of its sweep.
func (w *wah) lookUp(d *wahDesign, cues []cue) {
	for i := range cues {
		c := &cues[i]
		if !c.tick() {
			continue
		}
		if c.sweep == w.sweep {
			if w.parked != c.sweep {
				w.parked, w.exact = c.sweep, d.exact(c.sweep)
			}
			c.goal = w.exact
			continue
		}
		w.sweep = c.sweep
		place := c.sweep * tableSteps
		row := min(uint(int(place)), tableSteps)
		a, b, t := &d.table[row], &d.table[row+1], place-float64(int(row))
		c.goal.p = a.p + t*(b.p-a.p)
		c.goal.q = a.q + t*(b.q-a.q)
		c.goal.r = a.r + t*(b.r-a.r)
		c.goal.dx = a.dx + t*(b.dx-a.dx)
		c.goal.d1 = a.d1 + t*(b.d1-a.d1)
		c.goal.dv = a.dv + t*(b.dv-a.dv)
	}
}
