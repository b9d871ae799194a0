package block

import "unsafe"

// Unit is a [Block] with the type of its settings hidden.
type Unit struct {
	Player
	Dial
}

// Player is the half of a block that makes the sound.
type Player interface {
	Reset()
	Processor
}

// Processor is all that the chain knows of a block.
type Processor interface{ Process(*Run) }

// Dial is the half of a block that takes settings, on the audio thread.
type Dial interface {
	// Set hands over settings with some numbers turned, if that is a change.
	Set(Settings, []Turn)
	// Restarts reports whether going to these settings is too great a change to glide.
	Restarts(Settings) bool
}

// Turn is a number that an assign has moved from its stored value.
type Turn struct {
	Knob  *Knob
	Value float64
}

// NewDial hands settings to something that is not a block, such as a source.
func NewDial[S comparable](set func(*S)) Dial { return &dial[S]{set: set} }

// dial keeps both copies itself, because a pointer to a local one would allocate.
type dial[S comparable] struct {
	now, next S
	given     bool
	set       func(*S)
	restarts  func(from, to *S) bool
}

func (d *dial[S]) Set(s Settings, turns []Turn) {
	d.next = s.(S)
	for _, turn := range turns {
		*(*float64)(unsafe.Add(unsafe.Pointer(&d.next), turn.Knob.place)) = turn.Value
	}
	if !d.given || d.next != d.now {
		d.now, d.given = d.next, true
		d.set(&d.next)
	}
}

func (d *dial[S]) Restarts(s Settings) bool {
	d.next = s.(S)
	return d.restarts != nil && d.restarts(&d.now, &d.next)
}
