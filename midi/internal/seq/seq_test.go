package seq

import (
	"fmt"
	"slices"
	"testing"
)

// ear writes down what it is told.
type ear []string

func (e *ear) Hear(_ Addr, message []byte) { *e = append(*e, fmt.Sprintf("% X", message)) }
func (e *ear) Changed()                    { *e = append(*e, "changed") }

func TestEventsBecomeWhatACableCarries(t *testing.T) {
	sysEx := event{kind: evSysEx, flags: lengthVariable, channel: 29} // its length lies where a channel would
	for _, c := range []struct {
		story  string
		events []event
		want   ear
	}{
		{"a treadle", []event{{kind: evController, channel: 1, param: 11, value: 64}}, ear{"B1 0B 40"}},
		{"a switch that sends a note", []event{{kind: evNoteOn, note: 60, velocity: 127}, {kind: evNoteOff, note: 60}}, ear{"90 3C 7F", "80 3C 00"}},
		{"bend, and a program that overdoes it", []event{{kind: evBend, value: -8192}, {kind: evBend}, {kind: evBend, value: 8192}}, ear{"E0 00 00", "E0 00 40", "E0 7F 7F"}},
		{"MIDI 2.0's program with a bank", []event{{kind: evControl14, value: 130}, {kind: evProgram, value: 5}}, ear{"B0 00 01", "B0 20 02", "C0 05"}},
		{"an NRPN", []event{{kind: evNRPN, param: 129, value: 256}}, ear{"B0 63 01", "B0 62 01", "B0 06 02", "B0 26 00"}},
		{"a SysEx whose bytes look like events", []event{sysEx, {kind: evStop}, {kind: evStop}, {kind: evClock}}, ear{"F8"}},
		{"only the system announces", []event{{kind: evClientStart}, {kind: evClientStart, source: Addr{128, 0}}}, ear{"changed"}},
	} {
		var data []byte
		for _, e := range c.events {
			data = append(data, e.bytes()...)
		}
		var got ear
		if (&reader{Listener: &got}).take(data); !slices.Equal(got, c.want) {
			t.Errorf("%s: %q, want %q", c.story, got, c.want)
		}
	}
}

func TestWhatIsSentReadsBackTheSame(t *testing.T) {
	for _, message := range [][]byte{{0xB3, 11, 64}, {0xCF, 5}, {0x90, 60, 0}, {0xE0, 1, 0}, {0xE0, 127, 127}, {0xF8}, {0xFA}, {0xFB}, {0xFC}} {
		var got ear
		e, _ := eventOf(message)
		if (&reader{Listener: &got}).take(e.bytes()); !slices.Equal(got, ear{fmt.Sprintf("% X", message)}) {
			t.Errorf("% X came back as %q", message, got)
		}
	}
}

func TestAMIDI2DeviceIsHeardByItsGroupsOrItsEndpoint(t *testing.T) {
	name := func(text string) (field [64]byte) {
		copy(field[:], text)
		return field
	}
	endpoint := portInfo{name: name("MIDI 2.0"), capability: Source | capEndpoint}
	idle := portInfo{name: name("Group 2"), capability: Source | capInactive}
	for want, infos := range map[string][]portInfo{
		"Pedal Group 1":  {endpoint, {name: name("Group 1"), capability: Source}, idle},
		"Pedal MIDI 2.0": {endpoint, idle},
		"Pedal MIDI 1":   {{name: name("Pedal MIDI 1"), capability: Source}, {name: name("hidden"), capability: Private}},
	} {
		ports := portsOf(&clientInfo{name: name("Pedal"), kind: kernelClient, card: 2}, infos)
		if len(ports) != 1 || ports[0].Name != want || ports[0].Card != 2 {
			t.Errorf("%+v, want only %s", ports, want)
		}
	}
}
