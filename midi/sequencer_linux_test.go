package midi

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"treadle/midi/internal/seq"
)

func on(port uint8, e Event) Event {
	e.Port = port
	return e
}

func TestEachMessageHasOneWayIn(t *testing.T) {
	s := newStage(t)
	raw := s.plug(1, "Morningstar MC6", "Input")
	bridge := s.plug(2, "Virtual Raw MIDI", "Input 1\nInput")
	old := s.plug(3, "Old box", "Input 1\nInput")
	link := filepath.Join(t.TempDir(), "link")
	s.must(os.Symlink(raw, link))
	first, second, radio := "MC6 MIDI 1 (20:0)", "MC6 MIDI 2 (20:1)", "EV-1-WL Bluetooth (128:0)"

	for _, c := range []struct {
		story   string
		ports   []string
		open    []string
		warning string
	}{
		{
			"by default every port, no mirror, and raw devices only where the sequencer lacks them", nil,
			[]string{first, second, radio, "Virtual Raw MIDI (" + bridge + ")", "Old box (" + old + ")", "Old box, port 2 (" + old + ")"},
			"Held (129:0) is busy",
		},
		{"the raw device's name chooses all its ports", []string{"morningstar"}, []string{first, second}, ""},
		{"one port by name, and again by address", []string{"midi 2", "20:1"}, []string{second}, ""},
		{"a raw path is read raw, and only so", []string{"MC6", link}, []string{"Morningstar MC6 (" + raw + ")"}, ""},
		{"Midi Through when it is asked for", []string{"through"}, []string{"Midi Through Port-0 (14:0)"}, ""},
	} {
		s.patchbay = newPatchbay()
		s.patchbay.add(14, 0, seq.NoCard, "Midi Through Port-0")
		s.patchbay.add(20, 0, 1, "MC6 MIDI 1")
		s.patchbay.add(20, 1, 1, "MC6 MIDI 2")
		s.patchbay.add(24, 0, 2, "Virtual Raw MIDI 2-0 VirMIDI 2-0")
		s.patchbay.add(128, 0, seq.NoCard, "EV-1-WL Bluetooth")
		s.patchbay.busy = s.patchbay.add(129, 0, seq.NoCard, "Held")
		ports := s.listenAll(Choice{Ports: c.ports})
		open, warnings := ports.Names(), ports.Warnings()
		ports.Close()
		if !slices.Equal(open, c.open) {
			t.Errorf("%s: opened %q, want %q", c.story, open, c.open)
		}
		if len(warnings) != min(len(c.warning), 1) || !strings.Contains(strings.Join(warnings, ""), c.warning) {
			t.Errorf("%s: warned %q, want %q", c.story, warnings, c.warning)
		}
	}
	if len(s.events) > 0 {
		t.Errorf("closing the ports made %v", <-s.events)
	}
}

func TestAPedalComesBackUnderItsOwnNumber(t *testing.T) {
	s := newStage(t)
	s.patchbay = newPatchbay()
	drums, pedal := s.patchbay.add(20, 0, 1, "Drums"), s.patchbay.add(128, 0, seq.NoCard, "EV-1-WL Bluetooth")
	s.listenAll(Choice{})
	for _, client := range []uint8{130, 130, 128} {
		s.patchbay.play(drums, "F8")
		s.patchbay.play(pedal, "B0 0B 00")
		s.expect(on(1, Event{Kind: Clock}), on(2, cc(11, 0)))
		s.patchbay.remove(pedal)
		s.expect(on(2, Event{Kind: Lost}))
		pedal = s.patchbay.add(client, 0, seq.NoCard, "EV-1-WL Bluetooth")
		s.expect(on(2, Event{Kind: Back}))
	}
	s.patchbay.play(seq.Addr{Client: 140}, "C0 05")
	s.expect(on(strangerPort, program(5)))
}

func TestACardLeavesItsRawDeviceWhenTheSequencerFindsIt(t *testing.T) {
	s := newStage(t)
	s.patchbay = newPatchbay()
	s.plug(1, "FCB1010", "Input")
	ports := s.listen(Choice{})
	s.patchbay.add(20, 0, 1, "FCB1010 MIDI 1")
	s.until("only the port is open", func() bool { return slices.Equal(ports.Names(), []string{"FCB1010 MIDI 1 (20:0)"}) })
}

func TestASerialPortThatHangsUpIsLost(t *testing.T) {
	s := newStage(t)
	cable, path := s.serial()
	s.listenAll(Choice{Ports: []string{path}})
	_, err := cable.Write(unhex("B0 0B 00"))
	s.must(err)
	s.expect(on(1, cc(11, 0)))
	s.must(cable.Close())
	s.expect(on(1, Event{Kind: Lost}))
}
