package block

// Note is a length at the tempo, as a choice. The zero value is "off".
type Note uint8

// NoteNames runs from long to short: d is dotted, and t a triplet.
var NoteNames = []string{
	"off", "1/1d", "1/1", "1/2d", "1/1t", "1/2", "1/4d", "1/2t", "1/4",
	"1/8d", "1/4t", "1/8", "1/16d", "1/8t", "1/16", "1/16t",
}

var noteBeats = [...]float64{0, 6, 4, 3, 8. / 3, 2, 1.5, 4. / 3, 1, 0.75, 2. / 3, 0.5, 0.375, 1. / 3, 0.25, 1. / 6}

// Beats is the note's length in quarter notes, or 0 for off.
func (n Note) Beats() float64 { return noteBeats[n] }
