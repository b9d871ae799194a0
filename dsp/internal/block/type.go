package block

import (
	"slices"
	"unsafe"
)

// Type is a [Kind] with the type of its settings hidden, so that all kinds fit in one list.
type Type struct {
	Name, Help     string
	Knobs          []Knob
	Defaults       Settings
	Switch         Switch
	Stereo, Widens bool
	Listens        bool
	Twinned        bool // it has Restarts
	Actions        []string

	kind hidden
}

// Settings is a kind's settings. They never change, so copies share them, and == compares them.
type Settings any

type hidden interface {
	get(Settings, *Knob) any
	with(Settings, *Knob, any) Settings
	alike(a, b Settings, knobs []Knob) bool
	make(Settings, Format) *Unit
	source(Settings) Source
	curve(s Settings, rate, sweep float64) func(hz float64) complex128
}

// Declare works out where each knob's field lies.
func Declare[S comparable](k Kind[S]) *Type {
	s := new(S)
	t := &Type{
		Name: k.Name, Help: k.Help, Knobs: k.Knobs(s), Switch: k.Switch, Stereo: k.Stereo, Widens: k.Widens, Listens: k.Listens,
		Twinned: k.Restarts != nil, Actions: k.Actions, kind: &k,
	}
	for i := range t.Knobs {
		knob := &t.Knobs[i]
		if knob.place = uintptr(knob.field) - uintptr(unsafe.Pointer(s)); knob.place >= unsafe.Sizeof(*s) {
			panic("block: the field of " + k.Name + "." + knob.Name + " is not in its settings")
		}
		knob.write(unsafe.Pointer(s), knob.Default)
	}
	t.Defaults = *s
	return t
}

// Get reads a knob: a float64, a bool or a string.
func (t *Type) Get(s Settings, k *Knob) any { return t.kind.get(s, k) }

// With returns the settings with one knob changed.
func (t *Type) With(s Settings, k *Knob, value any) Settings { return t.kind.with(s, k, value) }

// Heard reports whether a knob does anything, with the block's choices as they are.
func (t *Type) Heard(s Settings, k *Knob) bool {
	return !slices.ContainsFunc(k.when, func(c condition) bool {
		choice := slices.IndexFunc(t.Knobs, func(other Knob) bool { return other.Name == c.choice })
		return !slices.Contains(c.values, t.Get(s, &t.Knobs[choice]).(string))
	})
}

// Alike reports whether a block made for a can play b.
func (t *Type) Alike(a, b Settings) bool { return t.kind.alike(a, b, t.Knobs) }

// HasFile reports whether a block holds on to a file's contents.
func (t *Type) HasFile() bool {
	return slices.ContainsFunc(t.Knobs, func(k Knob) bool { return k.holds == holdsFile })
}

// Make makes a block, or returns nil if these settings need none.
func (t *Type) Make(s Settings, f Format) *Unit { return t.kind.make(s, f) }

// Source is what sweeps the block.
func (t *Type) Source(s Settings) Source { return t.kind.source(s) }

// Curve is the block's transfer function, or nil if it has none to draw.
func (t *Type) Curve(s Settings, rate, sweep float64) func(hz float64) complex128 {
	return t.kind.curve(s, rate, sweep)
}

func (*Kind[S]) get(settings Settings, k *Knob) any {
	s := settings.(S)
	return k.read(unsafe.Pointer(&s))
}

func (*Kind[S]) with(settings Settings, k *Knob, value any) Settings {
	s := settings.(S)
	k.write(unsafe.Pointer(&s), value)
	return s
}

func (*Kind[S]) alike(a, b Settings, knobs []Knob) bool {
	x, y := a.(S), b.(S)
	for i := range knobs {
		if k := &knobs[i]; k.fixed && !k.same(unsafe.Pointer(&x), unsafe.Pointer(&y)) {
			return false
		}
	}
	return true
}

func (k *Kind[S]) source(settings Settings) Source {
	if k.Source == nil {
		return Still
	}
	return k.Source(settings.(S))
}

func (k *Kind[S]) curve(settings Settings, rate, sweep float64) func(float64) complex128 {
	if k.Curve == nil {
		return nil
	}
	return k.Curve(new(settings.(S)), rate, sweep)
}

func (k *Kind[S]) make(settings Settings, f Format) *Unit {
	b := k.New(new(settings.(S)), f)
	if b == nil {
		return nil
	}
	return &Unit{Player: b, Dial: &dial[S]{set: b.Set, restarts: k.Restarts}}
}
