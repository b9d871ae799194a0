// Package block is the one shape that every pedal on the board has. A block's
// package declares a [Kind] with its knobs, and implements [Block].
package block

// Block is one pedal, with settings S. All three methods belong to the audio
// thread: they never allocate, lock or block. A block knows nothing of its
// footswitch, which its slot works.
type Block[S any] interface {
	// Set heads for new settings, gliding or crossfading so that nothing clicks.
	// Under an assign it is called every 64 frames. It must not keep the pointer.
	Set(*S)
	// Reset goes to silence, at rest on the settings last Set.
	Reset()
	// Process plays a run in place. The output must not depend on how the frames are
	// cut into runs, and silence must cost no more than a note.
	Process(*Run)
}

// Format is what a block is made for.
type Format struct {
	Rate     float64 // in Hz
	Channels int     // the most that a run has: 1, or 2 for a Stereo kind on a stereo board
}

// Switch is how a kind's enabled parameter starts.
type Switch uint8

// The switches.
const (
	Off    Switch = iota
	On            // enabled unless a preset says otherwise
	Always        // there is no such parameter
)

// Kind declares a block. Only Name, Help, Knobs and New are needed.
type Kind[S comparable] struct {
	Name, Help string
	// Knobs declares the parameters, each with the field of s that holds it.
	Knobs func(s *S) []Knob
	// New makes a block on the control side, when it is first switched on, and again
	// whenever a Choice or a File is one that it has not been made for: the slot then
	// crossfades between the two. Set and Reset come before its first Process. It
	// returns nil for settings that make no sound of their own.
	New func(s *S, f Format) Block[S]

	Switch Switch
	// Stereo blocks take both channels at once, and one that Widens may turn one into two.
	// Any other kind is made once for each channel.
	Stereo, Widens bool
	// Listens asks for Run.Guitar.
	Listens bool
	// Source is what sweeps the block, or Still. What the treadle sweeps is out while
	// the treadle is the volume.
	Source func(s S) Source
	// Restarts reports whether a change is too great to glide. A kind that has it is made
	// twice, and crossfades to its silent twin for such a change and for every preset.
	Restarts func(from, to *S) bool
	// Curve is the transfer function at a frequency, with the source at sweep, for the
	// editor to draw. It is never called on the audio thread.
	Curve func(s *S, rate, sweep float64) func(hz float64) complex128
	// Actions are things that a footswitch does to a [Stomper], such as "record". A kind
	// that has them sleeps until the first.
	Actions []string
}

// Ringer is a block that adds a tail to the dry signal, which it leaves as it is.
// Switched off, it is fed silence and keeps its settings until the tail has died.
type Ringer interface {
	// Tail is the most frames for which a tail can be silent and still come back, or 0
	// if it should be cut off with the switch.
	Tail() int
}

// Delayer is a block that delays the dry signal.
type Delayer interface {
	// Delay is in frames. It is asked once, straight after New.
	Delay() int
}

// Meter is what a block is doing, for the editor and the LEDs.
type Meter struct {
	Value float32 // such as a gain reduction in dB, or the place in a loop from 0 to 1
	State string  // a constant such as "recording", or empty
}

// Metered is a block that shows what it is doing.
type Metered interface {
	// Meter belongs to the audio thread.
	Meter() Meter
}

// Stomper is a block with actions. It belongs to the performance and outlives a stream,
// so its Reset keeps what it holds.
type Stomper interface {
	// Stomp does the action with this place in Kind.Actions, on the audio thread.
	Stomp(action int)
	// Tend makes the memory that the next seconds may need. It belongs to the control side,
	// which calls it before each Stomp and, from the first, at least twice a second.
	Tend()
}
