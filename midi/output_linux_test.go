package midi

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"treadle/midi/internal/seq"
)

var outReady = Event{Kind: OutReady}

// pipe makes a named pipe, and holds the other gear's end.
func (s *stage) pipe(path string) *os.File {
	s.must(unix.Mkfifo(path, 0o600))
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	s.must(err)
	s.must(file.SetReadDeadline(time.Now().Add(patience)))
	s.Cleanup(func() { file.Close() })
	return file
}

func (s *stage) receive(from io.Reader, message string) {
	s.Helper()
	got := make([]byte, len(unhex(message)))
	if _, err := io.ReadFull(from, got); !bytes.Equal(got, unhex(message)) {
		s.Fatalf("received % X, %v; want %s", got, err, message)
	}
}

func (s *stage) warned(ports *Ports, text string) {
	s.Helper()
	s.until("a warning says "+text, func() bool { return strings.Contains(strings.Join(ports.Warnings(), ""), text) })
}

func TestMessagesGoOnceAndInOrderToEveryOutput(t *testing.T) {
	s := newStage(t)
	path := filepath.Join(t.TempDir(), "amp")
	amp := s.pipe(path)
	cable, uart := s.serial()
	ports := s.listenAll(Choice{UART: uart})
	ports.Send(program(1)) // before there is anywhere for it to go
	ports.SetOut(path, "", "DIN", path)
	s.expect(outReady)
	for _, e := range []Event{
		{Kind: ProgramChange, Channel: 2, Number: 14}, {Kind: ControlChange, Number: 10, Value: 13}, {Kind: Key, Key: 30},
		{Kind: Note, Channel: 16, Number: 60}, {Kind: Bend, Channel: 1, Bend: 8193}, {Kind: Lost},
		{Kind: Start}, {Kind: Clock}, {Kind: Stop}, {Kind: Continue},
	} {
		ports.Send(e)
	}
	for _, gear := range []*os.File{amp, cable} {
		s.receive(gear, "C1 0E B0 0A 0D 9F 3C 00 E0 01 40 FA F8 FC FB")
	}
}

func TestAStuckOutputHoldsUpNothingAndEndsRight(t *testing.T) {
	s := newStage(t)
	path := filepath.Join(t.TempDir(), "amp")
	amp := s.pipe(path)
	ports := s.listenAll(Choice{})
	ports.SetOut(path)
	s.expect(outReady)
	for i := range 100_000 { // several times what the pipe holds
		ports.Send(cc(11, uint8(i%128)))
	}
	ports.Send(program(9))
	for last := make([]byte, 1); last[0] != 0xC0; {
		_, err := amp.Read(last)
		s.must(err)
	}
	s.receive(amp, "09")
	s.until("the warning goes", func() bool { return len(ports.Warnings()) == 0 })
	s.until("a pipe that nobody reads is warned of", func() bool {
		for range 5000 {
			ports.Send(cc(11, 0))
		}
		return len(ports.Warnings()) == 1
	})
}

func TestAnOutputComesBackWithoutOldNews(t *testing.T) {
	s := newStage(t)
	s.patchbay = newPatchbay()
	ports := s.listenAll(Choice{Ports: []string{"/nowhere"}})
	ports.SetOut("hx stomp")
	for _, client := range []uint8{20, 24} {
		s.warned(ports, `no MIDI output is named "hx stomp"`)
		ports.Send(program(1))
		stomp := s.patchbay.add(client, 0, 1, "HX Stomp MIDI 1")
		s.expect(outReady)
		ports.Send(program(2))
		if got, want := <-s.patchbay.sent, stomp.String()+": C0 02"; got != want {
			t.Fatalf("sent %s, want %s", got, want)
		}
		s.patchbay.remove(stomp)
	}
}

func TestAnOutputThatIsAnInputIsRefused(t *testing.T) {
	s := newStage(t)
	s.patchbay = newPatchbay()
	s.patchbay.add(14, 0, seq.NoCard, "Midi Through Port-0")
	path := filepath.Join(t.TempDir(), "foot")
	s.pipe(path)
	s.must(os.Symlink(path, path+"2"))
	ports := s.listenAll(Choice{Ports: []string{path, "through"}})
	for out, warning := range map[string]string{path + "2": "foot2 is an input too", "through": "(14:0) is an input too", "/dev/zero": "is not a MIDI device"} {
		ports.SetOut(out)
		if s.warned(ports, warning); len(ports.OutNames()) > 0 {
			t.Errorf("opened %q", ports.OutNames())
		}
	}
}

func TestOnlyPortsAreEverOpened(t *testing.T) {
	for place, want := range map[string]bool{
		"usb1/1-1/1-1:1.0/sound/card1/midiC1D0": true, "usb1/1-1/1-1:1.0/ttyUSB0/tty/ttyUSB0": true,
		"usb1/1-1/1-1:1.0/sound/card1/pcmC1D0p": false, "virtual/sound/seq": false, "platform/soc/bcm2835-wdt/misc/watchdog": false,
	} {
		if couldBePort("../../devices/"+place) != want {
			t.Errorf("%s: want %v", place, want)
		}
	}
	s := newStage(t)
	notes := filepath.Join(t.TempDir(), "notes")
	ports := s.listenAll(Choice{})
	ports.SetOut(notes)
	s.warned(ports, "is missing")
	s.must(os.WriteFile(notes, nil, 0o600))
	s.warned(ports, "is a file, not a port")
}
