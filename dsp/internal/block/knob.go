package block

import (
	"slices"
	"unsafe"
)

// Knob declares one parameter. Its name follows the block's and a dot, unless it
// has a dot of its own.
type Knob struct {
	Name, Unit, Help string
	Default          any      // float64, bool or string
	Min, Max         float64  // of a number
	Taper            bool     // equal turns give equal ratios
	Choices          []string // of a choice

	holds holds
	fixed bool // a block is made for one value of it
	field unsafe.Pointer
	place uintptr // of the field in its settings
	when  []condition
}

type holds uint8

const (
	holdsNumber holds = iota
	holdsToggle
	holdsChoice
	holdsText
	holdsFile
)

type condition struct {
	choice string
	values []string
}

// Number is a knob that any source can turn.
func Number(name string, field *float64, least, most, initial float64, unit, help string) Knob {
	return Knob{Name: name, Unit: unit, Help: help, Default: initial, Min: least, Max: most, field: unsafe.Pointer(field)}
}

// Toggle is on or off.
func Toggle(name string, field *bool, initial bool, help string) Knob {
	return Knob{Name: name, Help: help, Default: initial, holds: holdsToggle, field: unsafe.Pointer(field)}
}

// Choice keeps the place of a name among choices, so that the audio thread looks no name up.
func Choice[T ~uint8](name string, field *T, initial string, choices []string, help string) Knob {
	return Knob{Name: name, Help: help, Default: initial, Choices: choices, holds: holdsChoice, fixed: true, field: unsafe.Pointer(field)}
}

// Text is any words, which only the control side reads.
func Text(name string, field *string, initial, help string) Knob {
	return Knob{Name: name, Help: help, Default: initial, holds: holdsText, field: unsafe.Pointer(field)}
}

// Loaded is a file's name, and what was read from it.
type Loaded struct {
	Name string
	Data any // a pointer to something that never changes; nil if the file has not been read
}

// File is the name of a file that the firmware reads.
func File(name string, field *Loaded, initial, help string) Knob {
	return Knob{Name: name, Help: help, Default: initial, holds: holdsFile, fixed: true, field: unsafe.Pointer(field)}
}

// Log gives a number a taper in which equal turns give equal ratios.
func (k Knob) Log() Knob {
	k.Taper = true
	return k
}

// Live has a change of choice reach Set, like a number's, in place of a new block being made.
func (k Knob) Live() Knob {
	k.fixed = false
	return k
}

// When says that the knob is heard only while another choice of its block has one of these values.
func (k Knob) When(choice string, values ...string) Knob {
	k.when = append(slices.Clip(k.when), condition{choice, values})
	return k
}

// IsNumber is false for a toggle, a choice, a text and a file.
func (k *Knob) IsNumber() bool { return k.holds == holdsNumber }

// IsText is true for a text and a file.
func (k *Knob) IsText() bool { return k.holds == holdsText || k.holds == holdsFile }

func (k *Knob) read(settings unsafe.Pointer) any {
	switch field := unsafe.Add(settings, k.place); k.holds {
	case holdsNumber:
		return *(*float64)(field)
	case holdsToggle:
		return *(*bool)(field)
	case holdsChoice:
		return k.Choices[*(*uint8)(field)]
	case holdsText:
		return *(*string)(field)
	default:
		return (*Loaded)(field).Name
	}
}

// write takes what read returns, and for a file also a Loaded.
func (k *Knob) write(settings unsafe.Pointer, value any) {
	switch field := unsafe.Add(settings, k.place); k.holds {
	case holdsNumber:
		*(*float64)(field) = value.(float64)
	case holdsToggle:
		*(*bool)(field) = value.(bool)
	case holdsChoice:
		*(*uint8)(field) = uint8(max(slices.Index(k.Choices, value.(string)), 0))
	case holdsText:
		*(*string)(field) = value.(string)
	default:
		if name, bare := value.(string); bare {
			value = Loaded{Name: name}
		}
		*(*Loaded)(field) = value.(Loaded)
	}
}

// same compares the knob in two settings. It is for choices and files.
func (k *Knob) same(a, b unsafe.Pointer) bool {
	a, b = unsafe.Add(a, k.place), unsafe.Add(b, k.place)
	if k.holds == holdsFile {
		return *(*Loaded)(a) == *(*Loaded)(b)
	}
	return *(*uint8)(a) == *(*uint8)(b)
}
