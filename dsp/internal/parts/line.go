package parts

// Line is a delay line.
type Line struct {
	samples []float32 // a power of two long
	at      int       // where the next one goes
}

// NewLine can be read up to longest frames back, by any of its methods.
func NewLine(longest int) Line {
	length := 4
	for length < longest+3 {
		length *= 2
	}
	return Line{samples: make([]float32, length)}
}

// Clear fills the line with silence.
func (l *Line) Clear() { clear(l.samples) }

// Write adds a frame.
func (l *Line) Write(x float32) {
	l.samples[l.at] = x
	l.at = (l.at + 1) & (len(l.samples) - 1)
}

// WriteAll adds frames, no more than the line holds.
func (l *Line) WriteAll(frames []float32) {
	copy(l.samples, frames[copy(l.samples[l.at:], frames):])
	l.at = (l.at + len(frames)) & (len(l.samples) - 1)
}

// Read is what was written some frames ago: 1 is the latest.
func (l *Line) Read(ago int) float32 { return l.samples[(l.at-ago)&(len(l.samples)-1)] }

// Linear reads between two frames, from 1 ago. It dulls the top but never gains,
// so any feedback below 1 is stable.
func (l *Line) Linear(ago float64) float64 {
	whole := int(ago)
	newer, older := float64(l.Read(whole)), float64(l.Read(whole+1))
	return newer + (ago-float64(whole))*(older-newer)
}

// Cubic reads between frames, from 2 ago, on a Catmull-Rom spline, which keeps the top.
func (l *Line) Cubic(ago float64) float32 {
	whole := int(ago)
	weights := NewSpline(float32(ago - float64(whole)))
	return weights.Of(l.Read(whole-1), l.Read(whole), l.Read(whole+1), l.Read(whole+2))
}

// Spline is the weights of four frames in a row, for a place between the second and the third.
type Spline struct{ a, b, c, d float32 }

// NewSpline is Catmull and Rom's, at t of the way.
func NewSpline(t float32) Spline {
	u := 1 - t
	sag := 0.5 * t * u
	return Spline{-sag * u, u + sag*(2-3*t), t + sag*(3*t-1), -sag * t}
}

// Of weighs four frames.
func (s Spline) Of(a, b, c, d float32) float32 { return (s.a*a + s.b*b) + (s.c*c + s.d*d) }

// Tap is a place on a delay line in whole frames. It crossfades to a new place, which
// bends no pitch.
type Tap struct {
	now, old, next int
	fade           Fade
}

// NewTap is at 0: move it and let it Arrive before the first Next.
func NewTap(rate float64) Tap { return Tap{fade: NewFade(ChangeMS, rate, true)} }

// To heads for a new place, once any crossfade has ended.
func (t *Tap) To(ago int) { t.next = ago }

// Arrive jumps there.
func (t *Tap) Arrive() {
	t.now = t.next
	t.fade.Jump(true)
}

// Next moves on by a frame. What to play is the frame at now, plus share of its difference
// from the one at old.
func (t *Tap) Next() (now, old int, share float32) {
	if t.now == t.next && t.fade.at == t.fade.length {
		return t.now, t.now, 0
	}
	return t.move()
}

func (t *Tap) move() (now, old int, share float32) {
	if t.fade.FullyOn() {
		t.now, t.old = t.next, t.now
		t.fade.Rise()
	}
	t.fade.Advance(1)
	return t.now, t.old, float32(1 - t.fade.Ahead(0))
}
