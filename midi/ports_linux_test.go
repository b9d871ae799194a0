package midi

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"treadle/midi/internal/keys"
)

func TestChoosingPorts(t *testing.T) {
	s := newStage(t)
	fbv, keys := s.plug(1, "FBV Express Mk II", "Input"), s.plug(12, "Keys 49/61", "Input")
	s.plug(3, "Synth module", "Output")
	folder := t.TempDir()
	t.Chdir(folder)
	din, song, link := filepath.Join(folder, "din"), filepath.Join(folder, "song.mid"), filepath.Join(folder, "link")
	s.must(unix.Mkfifo(din, 0o600))
	s.must(os.WriteFile(song, unhex("B0 0B 00"), 0o600))
	s.must(os.Symlink(fbv, link))
	fbvName, keysName := "FBV Express Mk II ("+fbv+")", "Keys 49/61 ("+keys+")"

	for _, c := range []struct {
		story   string
		ports   []string
		open    []string
		warning string
	}{
		{"every input and the UART by default", nil, []string{keysName, fbvName, din}, ""},
		{"part of a name in any case", []string{"fbv EXPRESS"}, []string{fbvName}, ""},
		{"a name with a slash", []string{"49/61"}, []string{keysName}, ""},
		{"one device asked for three ways", []string{"fbv", fbv, link}, []string{fbvName}, ""},
		{"a pipe in this folder", []string{"din"}, []string{"din"}, ""},
		{"a name that is not there", []string{"FCB1010", "keys"}, []string{keysName}, `no MIDI port is named "FCB1010"`},
		{"a path that is not there", []string{din + "2"}, nil, "din2 is missing"},
		{"a MIDI file", []string{song}, nil, "is a file, not a port"},
		{"a folder", []string{folder}, nil, "is not a MIDI device"},
		{"a device that never stops talking", []string{"/dev/zero"}, nil, "is not a MIDI device"},
	} {
		ports := s.listen(Choice{Ports: c.ports, UART: din})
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
		t.Errorf("heard %v from nobody", <-s.events)
	}
}

func TestNoControllerIsNoWarning(t *testing.T) {
	ports := newStage(t).listen(Choice{})
	if names, warnings := ports.Names(), ports.Warnings(); len(names)+len(warnings) > 0 {
		t.Errorf("ports %q, warnings %q", names, warnings)
	}
}

func TestAPipeOutlivesItsWritersAndItsPath(t *testing.T) {
	s := newStage(t)
	path := filepath.Join(t.TempDir(), "foot")
	ports := s.listen(Choice{Ports: []string{path}})
	for round := range uint8(3) {
		s.until("the pipe is missed", func() bool { return len(ports.Warnings()) == 1 })
		s.must(unix.Mkfifo(path, 0o600))
		s.send(path, unhex("B0 0B")) // a writer that dies in the middle of a message
		for value := range uint8(20) {
			s.send(path, []byte{0xB0, round, value})
			s.expect(cc(round, value))
		}
		s.until("the warning goes", func() bool { return len(ports.Warnings()) == 0 })
		s.must(os.Remove(path))
	}
}

func TestAHundredReplugsLeakNothing(t *testing.T) {
	s := newStage(t)
	ports := s.listen(Choice{Ports: []string{"FCB"}})
	descriptors := func() int {
		entries, err := os.ReadDir("/proc/self/fd")
		s.must(err)
		return len(entries)
	}
	files, goroutines := descriptors(), runtime.NumGoroutine()
	for i := range uint8(100) {
		path := s.plug(int(i%7), "FCB1010", "Input")
		// The cable is pulled in the middle of a message, and its half is forgotten.
		s.send(path, []byte{0x7F, 0xB0, 11, i, 11})
		s.expect(cc(11, i))
		s.must(os.Remove(path))
		s.until("the port closes", func() bool { return len(ports.Names()) == 0 })
	}
	s.until("descriptors and goroutines are as before", func() bool {
		return descriptors() <= files && runtime.NumGoroutine() <= goroutines
	})
	if len(s.events) > 0 {
		t.Errorf("unplugging made %v", <-s.events)
	}
}

func TestAFloodLosesNeitherTheStompNorTheLastPosition(t *testing.T) {
	s := newStage(t)
	path := s.plug(1, "FCB1010", "Input")
	s.listen(Choice{})
	var data []byte
	var want []Event
	for i := range 3000 {
		e := cc(11, uint8(i%128))
		if i == 1234 {
			e = cc(80, 127)
		}
		data, want = append(data, 0xB0, e.Number, e.Value), append(want, e)
	}
	s.send(path, data)
	s.expect(want...)
}

func TestASerialPortIsRawAtMIDISpeed(t *testing.T) {
	for baud, want := range map[int]uint32{0: 31250, 38400: 38400} {
		s := newStage(t)
		cable, path := s.serial()
		ports := s.listen(Choice{UART: path, Baud: baud})

		line, err := unix.IoctlGetTermios(int(cable.Fd()), unix.TCGETS2)
		s.must(err)
		if line.Ispeed != want {
			t.Errorf("%d baud, want %d; warnings %q", line.Ispeed, want, ports.Warnings())
		}
		// A terminal would take these for interrupt, return, flow control and erase.
		_, err = cable.Write(unhex("B0 03 0D 11 13 0B 7F"))
		s.must(err)
		s.expect(cc(3, 13), cc(17, 19), cc(11, 127))

		s.must(cable.Close())
		s.until("the unplugged adapter is missed", func() bool { return len(ports.Names()) == 0 && len(ports.Warnings()) == 1 })
	}
}

// BenchmarkReplug times a controller from being plugged in to its first event.
func BenchmarkReplug(b *testing.B) {
	events, cards := make(chan Event), &cards{dev: b.TempDir(), proc: b.TempDir()}
	defer listen(Choice{}, machine{cards, new(keys.Finder).Devices, (*patchbay)(nil).newClient}, lookEvery, basicOnly(func(e Event) { events <- e })).Close()
	for i := 0; b.Loop(); i++ {
		path := filepath.Join(cards.dev, fmt.Sprintf("midiC%dD0", i))
		if err := unix.Mkfifo(path, 0o600); err != nil {
			b.Fatal(err)
		}
		// Opening a pipe to write waits for its reader.
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			b.Fatal(err)
		}
		_, _ = file.Write(unhex("B0 0B 00"))
		<-events
		file.Close()
		os.Remove(path)
	}
}
