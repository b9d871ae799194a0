//go:build kernel

// These tests need the real drivers and the right to use them: snd-seq,
// snd-seq-dummy, evdev and uinput. The virtual Pi runs them.

package midi

import (
	"encoding/binary"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"treadle/midi/internal/seq"
)

// program is another client of the kernel's sequencer.
func (s *stage) program(name string, role seq.Role) *seq.Client {
	c, err := seq.Open(name, role)
	s.must(err)
	s.Cleanup(func() { c.Close() })
	return c
}

// listenToKernel looks again only when the sequencer announces something, unless every is short.
func (s *stage) listenToKernel(every time.Duration, names ...string) *Ports {
	ports := listen(Choice{Ports: names}, machine{systemCards(), s.keyboards.Devices, systemClient}, every, s.record)
	s.Cleanup(ports.Close)
	return ports
}

func TestKernelAnnouncesAPedalAndItsLoss(t *testing.T) {
	s := newStage(t)
	ports := s.listenToKernel(time.Hour, "test pedal")
	for round := range 20 {
		pedal := s.program("Test pedal", seq.Source)
		s.until("it is heard", func() bool { return len(ports.Names()) == 1 })
		if round > 0 {
			s.expect(on(1, Event{Kind: Back}))
		}
		for _, message := range []string{"B0 0B 40", "C0 05", "91 3C 7F", "E0 7F 7F", "F8"} {
			s.must(pedal.Send(unhex(message)))
			s.expect(on(1, heardBy(NewWireAll, unhex(message), 1)[0]))
		}
		for i := range 1500 {
			s.must(pedal.Send([]byte{0xB0, 11, byte(i % 128)}))
		}
		for i := range 1500 {
			s.expect(on(1, cc(11, uint8(i%128))))
		}
		s.must(pedal.Close())
		s.expect(on(1, Event{Kind: Lost}))
		s.until("it is missed", func() bool { return len(ports.Names()) == 0 })
	}
}

type gear chan string

func (g gear) Hear(_ seq.Addr, message []byte) { g <- fmt.Sprintf("% X", message) }
func (g gear) Changed()                        {}

func TestKernelCarriesOutputPastAStuckReceiver(t *testing.T) {
	s := newStage(t)
	ports := s.listenToKernel(20*ms, "through")
	ports.SetOut("through")
	s.warned(ports, "is an input too")

	amp, received := s.program("Test amp", seq.Sink), make(gear, 8)
	go amp.Listen(received)
	ports.SetOut("test amp")
	s.expect(outReady)
	ports.Send(program(14))
	ports.Send(cc(20, 127))
	if got := []string{<-received, <-received}; !slices.Equal(got, []string{"C0 0E", "B0 14 7F"}) {
		t.Errorf("received %q", got)
	}
	if !slices.ContainsFunc(Outputs(), func(d Device) bool { return d.Name == "Test amp" }) {
		t.Errorf("the outputs are %v", Outputs())
	}
	s.must(amp.Close())
	s.warned(ports, "no MIDI output is named")

	s.program("Test amp", seq.Sink) // which never reads
	s.expect(outReady)
	s.until("the stuck receiver is warned of", func() bool {
		for range 100 {
			ports.Send(cc(11, 0))
		}
		return strings.Contains(strings.Join(ports.Warnings(), ""), "is not taking messages")
	})
}

func TestKernelTypesAFootswitchsKeys(t *testing.T) {
	const setEvBit, setKeyBit, create, pageDown, usb = 0x40045564, 0x40045565, 0x5501, 109, 3
	s := newStage(t)
	ports := ListenAll(Choice{Ports: []string{"/nowhere"}}, s.record)
	defer ports.Close()
	pedal, err := os.OpenFile("/dev/uinput", os.O_WRONLY, 0)
	s.must(err)
	defer pedal.Close()
	about := struct { // uinput_user_dev
		Name [80]byte
		Bus  uint16
		_    [1034]byte
	}{Bus: usb}
	copy(about.Name[:], "Test FootSwitch")
	s.must(binary.Write(pedal, binary.NativeEndian, about))
	s.must(unix.IoctlSetInt(int(pedal.Fd()), setEvBit, unix.EV_KEY))
	s.must(unix.IoctlSetInt(int(pedal.Fd()), setKeyBit, pageDown))
	s.must(unix.IoctlSetInt(int(pedal.Fd()), create, 0))
	s.until("it is read", func() bool { return len(ports.Names()) == 1 })
	for _, value := range []int{1, 2, 2, 0, 1} {
		_, err = pedal.Write(typed([3]int{unix.EV_KEY, pageDown, value}, [3]int{unix.EV_SYN, 0, 0}))
		s.must(err)
	}
	down, up := on(1, keyEvent(pageDown, true)), on(1, keyEvent(pageDown, false))
	s.expect(down, up, down)
	s.must(pedal.Close())
	s.expect(up, on(1, Event{Kind: Lost}))
}
