package midi

import (
	"bytes"
	"encoding/hex"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func unhex(text string) []byte {
	data, err := hex.DecodeString(strings.Join(strings.Fields(text), ""))
	if err != nil {
		panic(err)
	}
	return data
}

func cc(number, value uint8) Event {
	return Event{Kind: ControlChange, Channel: 1, Number: number, Value: value}
}
func program(number uint8) Event {
	return Event{Kind: ProgramChange, Channel: 1, Number: number, Value: 0}
}

// heard plays bytes into a new Wire, so many at a time.
func heard(data []byte, size int) []Event { return heardBy(NewWire, data, size) }

func heardBy(newWire func(func(Event)) *Wire, data []byte, size int) (events []Event) {
	wire := newWire(func(e Event) { events = append(events, e) })
	for piece := range slices.Chunk(data, size) {
		_, _ = wire.Write(piece)
	}
	return events
}

func TestWire(t *testing.T) {
	for _, c := range []struct {
		story, bytes string
		want         []Event
	}{
		{"the treadle moves", "B0 0B 40", []Event{cc(11, 64)}},
		{"channels count from 1", "B1 0B 00 CF 05", []Event{{Kind: ControlChange, Channel: 2, Number: 11, Value: 0}, {Kind: ProgramChange, Channel: 16, Number: 5, Value: 0}}},
		{"running status across clock and active sensing", "B0 0B 10 F8 0B FE 20", []Event{cc(11, 16), {Kind: Clock}, cc(11, 32)}},
		{"a message cut short does not move the treadle", "B0 0B C0 05", []Event{program(5)}},
		{"nor does one cut short under running status", "B0 0B 10 0B C0 05", []Event{cc(11, 16), program(5)}},
		{"a status byte alone", "B0 C0 B0 0B 01", []Event{cc(11, 1)}},
		{"a message cut short by SysEx", "B0 0B F0 01 02 F7 B0 50 7F", []Event{cc(80, 127)}},
		{"a song position cut short", "F2 01 B0 0B 02", []Event{cc(11, 2)}},
		{"a system message ends running status", "B0 0B 01 F3 0B 0B 7F", []Event{cc(11, 1)}},
		{"undefined statuses", "F4 0B 7F F5 F9 FD B0 0B 03", []Event{cc(11, 3)}},
		{"plugged in halfway through a message", "0B 7F B0 0B 00", []Event{cc(11, 0)}},
		{"programs under running status", "C0 00 01 7F", []Event{program(0), program(1), program(127)}},
		{"a keyboard on the same cable", "90 0B 7F 0B 00 D0 0B E0 0B 40 A0 0B 01 80 0B 00", nil},
		{"a drum machine", "FA F8 FC FB", []Event{{Kind: Start}, {Kind: Clock}, {Kind: Stop}, {Kind: Continue}}},
		{"clock inside SysEx", "F0 01 F8 02 F7", []Event{{Kind: Clock}}},
		{"a 64 KiB dump for other gear", "F0" + strings.Repeat("0B", 64<<10) + "F7 B0 0B 05", []Event{cc(11, 5)}},
		{"a dump that never ends", "F0" + strings.Repeat("7F", 1025) + "B0 0B 05", []Event{cc(11, 5)}},
	} {
		for _, size := range []int{1, 2, 512} {
			if got := heard(unhex(c.bytes), size); !slices.Equal(got, c.want) {
				t.Errorf("%s, %d bytes at a time: heard %v, want %v", c.story, size, got, c.want)
			}
		}
	}
}

func TestNotesAndBendReachThoseWhoAskForThem(t *testing.T) {
	const switchAndPedal = "91 3C 64 3C 00 81 3C 40 E0 00 00 00 40 7F 7F"
	want := []Event{
		{Kind: Note, Channel: 2, Number: 60, Value: 100}, {Kind: Note, Channel: 2, Number: 60}, {Kind: Note, Channel: 2, Number: 60},
		{Kind: Bend, Channel: 1}, {Kind: Bend, Channel: 1, Bend: 8192}, {Kind: Bend, Channel: 1, Bend: 16383},
	}
	if got := heardBy(NewWireAll, unhex(switchAndPedal), 1); !slices.Equal(got, want) {
		t.Errorf("the wire gave %v, want %v", got, want)
	}
	path := filepath.Join(t.TempDir(), "song.mid")
	track := "00 91 3C 64  00 3C 00  00 81 3C 40  00 E0 00 00  00 00 40  00 7F 7F"
	if err := os.WriteFile(path, unhex("4D546864 00000006 0000 0001 0060 4D54726B 00000015"+track), 0o600); err != nil {
		t.Fatal(err)
	}
	if got, err := ReadFileAll(path); !slices.EqualFunc(got, want, func(a Timed, b Event) bool { return a.Event == b }) {
		t.Errorf("the file gave %v, %v; want %v", got, err, want)
	}
	if got, err := ReadFile(path); len(got) > 0 || err != nil {
		t.Errorf("ReadFile gave %v, %v", got, err)
	}
}

// byTheBook is the receiver of the MIDI 1.0 specification, without gomidi.
func byTheBook(data []byte) (events []Event) {
	realTime := map[byte]Kind{0xF8: Clock, 0xFA: Start, 0xFB: Continue, 0xFC: Stop}
	var message []byte
	for _, b := range data {
		switch {
		case b >= 0xF8:
			if kind, ok := realTime[b]; ok {
				events = append(events, Event{Kind: kind})
			}
		case b >= 0x80:
			message = []byte{b}
		case message == nil:
		case message[0]>>4 == 0xC:
			events = append(events, Event{Kind: ProgramChange, Channel: message[0]&15 + 1, Number: b, Value: 0})
		case message[0]>>4 == 0xB && len(message) == 1:
			message = append(message, b)
		case message[0]>>4 == 0xB:
			events = append(events, Event{Kind: ControlChange, Channel: message[0]&15 + 1, Number: message[1], Value: b})
			message = message[:1]
		}
	}
	return events
}

func TestWireFollowsTheSpecificationOnAnyBytes(t *testing.T) {
	total := 0
	for seed := range uint64(200) {
		dice := rand.New(rand.NewPCG(seed, 0))
		data := make([]byte, 2000)
		for i := range data {
			if data[i] = byte(dice.Uint32()); dice.IntN(3) > 0 {
				data[i] &= 0x7F
			}
		}
		got, want := heard(data, 1+dice.IntN(64)), byTheBook(data)
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: heard %v, want %v", seed, got, want)
		}
		total += len(want)
	}
	if total < 10000 {
		t.Errorf("the streams held only %d events", total)
	}
}

func TestClockAndSysExMakeNoGarbage(t *testing.T) {
	wire := NewWire(func(Event) {})
	data := slices.Concat(unhex("F8 FE F0"), bytes.Repeat([]byte{1}, 2000), unhex("F7 F8"))
	if n := testing.AllocsPerRun(20, func() { _, _ = wire.Write(data) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func FuzzWire(f *testing.F) {
	for _, seed := range []string{"B0 0B 10 F8 0B FE 20", "B0 0B C0 05", "F0 01 F2 F7 E0 B0 01 02"} {
		f.Add(unhex(seed), uint8(0))
	}
	f.Fuzz(func(t *testing.T, data []byte, size uint8) {
		if got, want := heard(data, int(size)+1), byTheBook(data); !slices.Equal(got, want) {
			t.Errorf("heard %v, want %v", got, want)
		}
	})
}

func BenchmarkWire(b *testing.B) {
	wire, message := NewWire(func(Event) {}), unhex("B0 0B 40")
	b.ReportAllocs()
	for b.Loop() {
		_, _ = wire.Write(message)
	}
}
