package block

// Source is what sweeps a block.
type Source uint8

// The sources, in the order of SourceNames, and the lack of one.
const (
	Pedal Source = iota
	Envelope
	LFO
	Voice
	Still
)

// SourceNames is a source as a choice.
var SourceNames = []string{"pedal", "envelope", "lfo", "voice"}

// Run is at most parts.Chunk frames, and what the player is doing during them.
type Run struct {
	// Audio has a slice for each channel that is being computed.
	Audio [][]float32
	// Frame counts from the start of the stream to the first of the run.
	Frame uint64
	// Cues cut the run at its control ticks.
	Cues []Cue
	// Guitar is the loudest channel just after the input gain, for a kind that Listens.
	Guitar []float32
	// Tempo is in beats a minute. It changes only between runs.
	Tempo float64
	// Volts is the voltage of a full-scale sample. It changes only between runs.
	Volts float64
	// Swelling is false if the treadle is not the volume in any of the cues.
	Swelling bool
}

// Widen turns one channel into two equal ones, if the board has two. A block that
// widens must go on doing so until its next Set or Reset.
func (r *Run) Widen() {
	if len(r.Audio) == 1 && cap(r.Audio) > 1 {
		r.Audio = r.Audio[:2]
		copy(r.Audio[1], r.Audio[0])
	}
}

// Cue is some frames of a run, and where the sources will stand at the next tick.
// Ticks come at most 16 frames apart, counted from the start of the stream, so a
// buffer may end between two; the rest is then a cue that carries on the same
// ramps. That is why the output never depends on the buffer size.
type Cue struct {
	From, To int
	PerFrame float64 // 1 / frames to the next tick, or 0 to carry on
	// Stride is how much later that tick is than the one last aimed at, which is how far to
	// Skip a glide. It is 0 when a move of the foot has only changed the aim.
	Stride int
	Sweep  [Still]float64 // 0 to 1, for each source that is in use
	// Volume is how far the treadle has become the volume, and Swell where it stands as one.
	Volume, Swell float64
}

// Tick reports whether the cue starts at a tick.
func (c *Cue) Tick() bool { return c.PerFrame > 0 }

// MostCues is the most that a run can have: ticks are at least two frames apart,
// and both ends may be cut.
const MostCues = 256/2 + 2
