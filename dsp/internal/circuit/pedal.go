package circuit

import (
	"math"
	"math/bits"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/oversample"
	"treadle/dsp/internal/parts"
)

const (
	tickHz    = 1500 // the most at which the solver takes a new aim
	mostVolts = 20   // where the input and the output are clipped
)

// Pedal is a circuit in its box. Embedded, it is all of a block but for Set.
// Only NewPedal allocates.
type Pedal struct {
	// Wiper places the Treadle, if the circuit has one, for some frames after a cue starts.
	Wiper func(cue *block.Cue, frames int) float64

	solver          solver
	sampler         oversample.Sampler
	strain          strain
	volts, dry, wet parts.Glide
	started         bool
	tickFrames      int
	due             int // frames until the solver's next tick
	scale, work     [parts.Chunk]float64
}

// NewPedal oversamples, if it must, to solve d at leastRate or more.
func NewPedal(d Design, rate, leastRate float64) *Pedal {
	tableOmega()
	p := &Pedal{
		Wiper:   func(*block.Cue, int) float64 { return 0 },
		sampler: oversample.New(rate, leastRate, parts.Chunk), strain: strain{rate: rate}, tickFrames: 1 << bits.Len(uint(rate/tickHz)-1),
		volts: parts.NewGlide(rate), dry: parts.NewGlide(rate), wet: parts.NewGlide(rate),
	}
	p.solver.course = newCourse(d, rate*float64(p.sampler.Factor()))
	return p
}

// Change glides to d's parts, and does not keep d.
func (p *Pedal) Change(d Design) { p.solver.course.draw(d) }

// Mix glides to these gains for the input and for the circuit's output.
func (p *Pedal) Mix(dry, wet float64) {
	p.dry.To(dry)
	p.wet.To(wet)
}

// Delay is that of the oversampling, in frames.
func (p *Pedal) Delay() int { return int(math.Round(p.sampler.Delay())) }

// Reset puts the circuit at its operating point.
func (p *Pedal) Reset() { p.started = false }

// start finishes Reset, now that the voltage and the treadle's place are known.
func (p *Pedal) start(r *block.Run) {
	p.solver.reset(p.Wiper(&r.Cues[0], 0))
	p.sampler.Reset()
	p.volts.Arrive()
	p.dry.Arrive()
	p.wet.Arrive()
	p.started, p.due, p.strain = true, 0, strain{rate: p.strain.rate}
}

// Process plays the run's one channel.
func (p *Pedal) Process(r *block.Run) {
	audio := r.Audio[0]
	if p.volts.To(r.Volts); !p.started {
		p.start(r)
	}
	scale, work := p.scale[:len(audio)], p.work[:len(audio)]
	for i, x := range audio {
		scale[i] = p.volts.Next()
		work[i] = clipped(float64(x) * scale[i])
	}
	fine, factor := p.sampler.Up(work), p.sampler.Factor()
	for i := range r.Cues {
		cue := &r.Cues[i]
		if cue.Tick() && p.due <= 0 {
			p.due = p.tickFrames
			p.solver.tick(p.Wiper(cue, p.due), p.due*factor, p.strain.relief(p.due))
		}
		p.due -= cue.To - cue.From
		p.strain.feel(work[cue.From:cue.To])
		p.solver.process(fine[cue.From*factor : cue.To*factor])
	}
	p.sampler.Down(work)
	for i, y := range work {
		audio[i] = float32(p.dry.Next()*float64(audio[i]) + p.wet.Next()/scale[i]*y)
	}
}

// clipped takes NaN for silence.
func clipped(volts float64) float64 {
	switch {
	case volts*volts <= mostVolts*mostVolts:
		return volts
	case math.IsNaN(volts):
		return 0
	}
	return math.Copysign(mostVolts, volts)
}
