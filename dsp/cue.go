package dsp

const (
	// longestStride is the most frames between two control ticks.
	longestStride = 16
	// chunk is the most frames processed at once, which sizes the scratch buffers.
	chunk = 256
)

// cue is a run of frames and where the controls stand at the next tick. Ticks
// count frames from the start of the stream, so a buffer may end inside a run;
// the rest of it is then a cue that carries on the same ramps. That is why the
// output never depends on the buffer size.
type cue struct {
	from, to int
	perFrame float64 // 1 / frames to the next tick, or 0 to carry on
	sweep    float64 // the wah's
	mod      float64 // the mod block's control value
	volume   float64
	goal     coefficients
}

func (c *cue) tick() bool { return c.perFrame > 0 }

// perFrame[n] is 1/n.
var perFrame = func() (table [longestStride + 1]float64) {
	for n := 1; n < len(table); n++ {
		table[n] = 1 / float64(n)
	}
	return table
}()

// ramp is a value moving in a straight line from tick to tick.
type ramp struct{ now, step, goal float64 }

func restingRamp(value float64) ramp { return ramp{now: value, goal: value} }

func (r *ramp) aim(goal, perFrame float64) {
	// Rounding must not keep a ramp from resting on exactly 0 or 1.
	if miss := r.now - r.goal; miss*miss < 1e-24 {
		r.now = r.goal
	}
	r.goal, r.step = goal, (goal-r.now)*perFrame
}

func (r *ramp) next() float64 {
	r.now += r.step
	return r.now
}

// scale uses the ramp as a gain.
func (r *ramp) scale(samples []float32) {
	now, step := r.now, r.step
	if now == 1 && step == 0 {
		return
	}
	for i, x := range samples {
		now += step
		samples[i] = float32(float64(x) * now)
	}
	r.now = now
}
