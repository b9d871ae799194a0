package board

import (
	"errors"
	"fmt"
	"strings"
	"sync"

	"treadle/board/internal/sim"
	"treadle/midi"
)

// virtualPort is the name of the port that SendMIDI plays into.
const virtualPort = "virtual"

var errNotVirtual = errors.New("this board is real; start the pedal with --board virtual to work simulated parts")

// Part is one thing on the virtual board.
type Part struct {
	Kind  string // footswitch, led, relay, pot or expression
	Name  string
	Does  string  // its actions, its target, or what it shows
	Value float64 // 1 for a switch that is down, a lit LED or a relay that has the pedal in the path; 0 to 1 for the rest
}

// virtual is the other side of the simulated wires: the feet, hands and eyes.
type virtual struct {
	header *sim.Header
	parts  []virtualPart
	hear   func(midi.Event)

	mu   sync.Mutex
	wire *midi.Wire // nil once the board is closed
}

type virtualPart struct {
	Part
	see  func() float64
	work func(value float64) error // nil for what only the pedal moves
}

func newVirtual(p *Profile, player Player) *virtual {
	v := &virtual{header: new(sim.Header), hear: player.MIDI, wire: midi.NewWireAll(player.MIDI)}
	for _, f := range p.Footswitches {
		contact := v.header.Switch(f.Pin.number(), f.Latching, f.NormallyClosed)
		v.add("footswitch", f.name(), f.does(), number(contact.Down), func(value float64) error {
			return contact.Move(value >= 0.5)
		})
	}
	for _, l := range p.LEDs {
		v.add("led", l.name(), string(l.Shows), number(v.header.Load(l.Pin.number(), l.ActiveLow)), nil)
	}
	if r := p.Relay; r != nil && r.Pin != "" {
		v.add("relay", "relay", "true bypass", number(v.header.Load(r.Pin.number(), r.ActiveLow)), nil)
	} else if r != nil {
		v.add("relay", "relay", "true bypass", number(v.header.Latch(r.Set.number(), r.Reset.number(), r.ActiveLow)), nil)
	}
	if p.readsADC() {
		converter := v.header.ADC(int(chips[p.ADC.Chip]))
		v.addWipers("pot", p.Pots, converter)
		v.addWipers("expression", p.Jacks, converter)
	}
	return v
}

func (v *virtual) add(kind, name, does string, see func() float64, work func(float64) error) {
	v.parts = append(v.parts, virtualPart{Part{Kind: kind, Name: name, Does: does}, see, work})
}

func (v *virtual) addWipers(kind string, wipers []wiper, converter *sim.ADC) {
	for _, w := range wipers {
		// A part that the profile reverses is taken to be wired backwards.
		wired := func(x float64) float64 {
			if w.Reverse {
				return 1 - x
			}
			return x
		}
		v.add(kind, w.name(), w.target(),
			func() float64 { return wired(converter.Input(*w.Channel)) },
			func(value float64) error {
				converter.SetInput(*w.Channel, wired(value))
				return nil
			})
	}
}

func number(on func() bool) func() float64 {
	return func() float64 {
		if on() {
			return 1
		}
		return 0
	}
}

func (f footswitch) does() string {
	switch {
	case f.Hold == "":
		return string(f.Press)
	case f.Press == "":
		return "hold: " + string(f.Hold)
	}
	return fmt.Sprintf("%s, hold: %s", f.Press, f.Hold)
}

func (v *virtual) unplug() {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.wire = nil
}

// Panel lists the virtual board's parts as they are now. It is nil on a real board.
func (b *Board) Panel() []Part {
	if b.virtual == nil {
		return nil
	}
	panel := make([]Part, len(b.virtual.parts))
	for i, part := range b.virtual.parts {
		panel[i] = part.Part
		panel[i].Value = part.see()
	}
	return panel
}

// Work moves a part of the virtual board, without waiting for the pedal to
// notice: a footswitch down (1) or up (0), with contact bounce, or a pot or
// an expression pedal from 0 to 1. A "key" is a page turner's, by its name.
func (b *Board) Work(kind, name string, value float64) error {
	if b.virtual == nil {
		return errNotVirtual
	}
	if strings.EqualFold(kind, "key") {
		return b.virtual.typeKey(name, value >= 0.5)
	}
	var names []string
	for _, part := range b.virtual.parts {
		switch {
		case part.work == nil || !strings.EqualFold(part.Kind, kind):
		case !strings.EqualFold(part.Name, name):
			names = append(names, part.Name)
		case value >= 0 && value <= 1:
			return part.work(value)
		default:
			return fmt.Errorf("%s %q cannot be at %v; it goes from 0 to 1", part.Kind, part.Name, value)
		}
	}
	if names == nil {
		return fmt.Errorf("the board has no %q to work; a part is a footswitch, pot or expression in its profile", kind)
	}
	return fmt.Errorf("the board has no %s named %q; choose from %s", kind, name, strings.Join(names, ", "))
}

func (v *virtual) typeKey(name string, down bool) error {
	code, known := midi.KeyCode(name)
	if !known {
		return fmt.Errorf("there is no key named %q; try pagedown, space or a", name)
	}
	event := midi.Event{Kind: midi.Key, Key: code}
	if down {
		event.Value = 127
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.wire == nil {
		return errors.New("the board is closed")
	}
	v.hear(event)
	return nil
}

// SendMIDI plays bytes into the virtual board's own port. The Player has heard
// them when it returns.
func (b *Board) SendMIDI(wire []byte) error {
	v := b.virtual
	if v == nil {
		return errNotVirtual
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.wire == nil {
		return errors.New("the board is closed")
	}
	_, err := v.wire.Write(wire)
	return err
}
