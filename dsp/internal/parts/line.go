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

// Read is what was written some frames ago: 1 is the latest.
func (l *Line) Read(ago int) float32 { return l.samples[(l.at-ago)&(len(l.samples)-1)] }

// Linear reads between two frames, from 1 ago. It dulls the top but never gains,
// so any feedback below 1 is stable.
func (l *Line) Linear(ago float64) float64 {
	whole := int(ago)
	newer, older := float64(l.Read(whole)), float64(l.Read(whole+1))
	return newer + (ago-float64(whole))*(older-newer)
}
