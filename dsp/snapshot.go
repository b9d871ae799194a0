package dsp

import "treadle/dsp/pedalboard"

// Snapshot is a chain at one moment. Taking one is cheap; its methods are not,
// and belong to another thread.
type Snapshot struct {
	In, Out  float32 // peaks since the last snapshot; 1 is full scale
	Sweep    float64 // 0 to 1: the wah's, or the mod block's when there is no wah
	Volume   float64 // the volume pedal's gain
	Envelope float64 // the detector's level, when it moves something
	Heard    float64 // how far the wah is in, 0 to 1

	board pedalboard.Snapshot
}

// Snapshot reads the chain and restarts its peak meters.
func (c *Chain) Snapshot(s *Snapshot) {
	b := &s.board
	c.board.Snapshot(b)
	s.In, s.Out, s.Sweep, s.Volume, s.Envelope, s.Heard = b.In, b.Out, b.Sweep, b.Volume, b.Envelope, b.Heard
}

// Hz is the wah's frequency.
func (s *Snapshot) Hz() float64 {
	board := s.board
	board.Sweep = s.Sweep
	return board.Hz()
}

// Response is the wah block's gain in dB at a frequency. It is 0 while the wah is out.
func (s *Snapshot) Response(hz float64) float64 { return s.board.Response(hz) }
