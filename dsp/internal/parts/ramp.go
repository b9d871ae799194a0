package parts

// Ramp is a value moving in a straight line from one control tick to the next.
type Ramp struct{ now, step, goal float64 }

// RestingRamp stands at a value.
func RestingRamp(value float64) Ramp { return Ramp{now: value, goal: value} }

// Aim heads for goal, to arrive in 1/perFrame frames.
func (r *Ramp) Aim(goal, perFrame float64) {
	// Rounding must not keep a ramp from resting on exactly 0 or 1.
	if miss := r.now - r.goal; miss*miss < 1e-24 {
		r.now = r.goal
	}
	r.goal, r.step = goal, (goal-r.now)*perFrame
}

// Now is the value.
func (r *Ramp) Now() float64 { return r.now }

// Next moves on by a frame, and returns the value.
func (r *Ramp) Next() float64 {
	r.now += r.step
	return r.now
}

// Course is the value and its step, for a loop that keeps them in registers and then calls Reached.
func (r *Ramp) Course() (now, step float64) { return r.now, r.step }

// Reached takes back the value that Course gave, once it has been stepped.
func (r *Ramp) Reached(now float64) { r.now = now }

// Scale uses the ramp as a gain.
func (r *Ramp) Scale(samples []float32) {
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
