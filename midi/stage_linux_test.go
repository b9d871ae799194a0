package midi

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"treadle/midi/internal/keys"
)

const patience = 30 * time.Second

// stage is a /dev/snd and a /proc/asound of its own, with pipes for devices.
type stage struct {
	*testing.T
	cards     *cards
	keyboards *keys.Finder
	patchbay  *patchbay // nil for a machine with no sequencer
	events    chan Event
}

func newStage(t *testing.T) *stage {
	return &stage{
		T: t, cards: &cards{dev: filepath.Join(t.TempDir(), "snd"), proc: t.TempDir()},
		keyboards: &keys.Finder{Dev: t.TempDir(), Sys: t.TempDir()}, events: make(chan Event, 4096),
	}
}

func (s *stage) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s *stage) record(e Event) { s.events <- e }

func (s *stage) listen(choice Choice) *Ports { return s.open(choice, basicOnly(s.record)) }

func (s *stage) listenAll(choice Choice) *Ports { return s.open(choice, s.record) }

func (s *stage) open(choice Choice, hear func(Event)) *Ports {
	ports := listen(choice, machine{s.cards, s.keyboards.Devices, s.patchbay.newClient}, 2*ms, hear)
	s.Cleanup(ports.Close)
	return ports
}

func (s *stage) plug(card int, name, cable string) (path string) {
	folder := filepath.Join(s.cards.proc, fmt.Sprint("card", card))
	s.must(os.MkdirAll(folder, 0o700))
	s.must(os.WriteFile(filepath.Join(folder, "midi0"), []byte(name+"\n\nType: Legacy\n"+cable+" 0\n  Rx bytes     : 0\n"), 0o600))
	s.must(os.MkdirAll(s.cards.dev, 0o700))
	path = filepath.Join(s.cards.dev, fmt.Sprintf("midiC%dD0", card))
	s.must(unix.Mkfifo(path, 0o600))
	return path
}

// serial is a pseudo-terminal, which is a serial port as far as termios can tell.
func (s *stage) serial() (cable *os.File, path string) {
	cable, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	s.must(err)
	s.must(unix.IoctlSetPointerInt(int(cable.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetUint32(int(cable.Fd()), unix.TIOCGPTN)
	s.must(err)
	// Holding the far end keeps its number from going to another terminal after the unplug.
	far, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDONLY|unix.O_NOCTTY, 0)
	s.must(err)
	s.Cleanup(func() { far.Close(); cable.Close() })
	return cable, far.Name()
}

func (s *stage) until(what string, done func() bool) {
	s.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(ms) {
		if time.Now().After(deadline) {
			s.Fatal("gave up waiting until", what)
		}
	}
}

// send comes, writes and goes, as a shell's redirection does.
func (s *stage) send(path string, data []byte) {
	s.Helper()
	var file *os.File
	s.until(path+" has a reader", func() bool {
		file, _ = os.OpenFile(path, os.O_WRONLY|unix.O_NONBLOCK, 0)
		return file != nil
	})
	defer file.Close()
	_, err := file.Write(data)
	s.must(err)
}

func (s *stage) expect(events ...Event) {
	s.Helper()
	for _, want := range events {
		select {
		case got := <-s.events:
			if got != want {
				s.Fatalf("heard %v, want %v", got, want)
			}
		case <-time.After(patience):
			s.Fatal("never heard", want)
		}
	}
}
