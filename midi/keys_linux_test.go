package midi

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

// keyboard plugs in an input device, with a pipe for its node.
func (s *stage) keyboard(number int, name, bus, address, keys string) (path string) {
	node := fmt.Sprint("event", number)
	for file, text := range map[string]string{"name": name, "id/bustype": bus, "uniq": address, "capabilities/key": keys} {
		file = filepath.Join(s.keyboards.Sys, node, "device", file)
		s.must(os.MkdirAll(filepath.Dir(file), 0o700))
		s.must(os.WriteFile(file, []byte(text+"\n"), 0o600))
	}
	path = filepath.Join(s.keyboards.Dev, node)
	s.must(unix.Mkfifo(path, 0o600))
	return path
}

// typed is input_events, from a type, a code and a value for each.
func typed(events ...[3]int) (data []byte) {
	for _, e := range events {
		data, _ = binary.Append(data, binary.NativeEndian, struct {
			Time       unix.Timeval
			Type, Code uint16
			Value      int32
		}{Type: uint16(e[0]), Code: uint16(e[1]), Value: int32(e[2])})
	}
	return data
}

func TestOnlyPedalsAreReadUnasked(t *testing.T) {
	s := newStage(t)
	laptop := s.keyboard(0, "AT Translated Set 2 keyboard", "0011", "", "fffffffe")
	s.keyboard(1, "Apple Internal Keyboard", "0003", "", "fffffffe")
	s.keyboard(2, "PCsensor FootSwitch", "0003", "", "fffffffe")
	s.keyboard(3, "Racing Pedals", "0003", "", "1 0 0 0 0 0 0 0 0")
	s.keyboard(4, "BT200", "0005", "c0:ff:ee:00:00:01", "fffffffe")
	s.keyboard(5, "Magic Keyboard", "0005", "c0:ff:ee:00:00:02", "fffffffe")
	for _, c := range []struct {
		story        string
		keys, paired []string
		want         string
	}{
		{"unasked", nil, nil, "PCsensor"},
		{"a page turner that was paired as a pedal", nil, []string{"C0:FF:EE:00:00:01"}, "PCsensor BT200"},
		{"part of a name never takes the laptop's own", []string{"set 2", "magic"}, nil, "PCsensor Magic"},
		{"its path does", []string{laptop}, nil, "PCsensor AT"},
	} {
		ports := s.listenAll(Choice{})
		ports.SetKeys(c.keys...)
		ports.SetPaired(c.paired...)
		s.until(c.story, func() bool {
			return slices.EqualFunc(ports.Names(), strings.Fields(c.want), strings.HasPrefix)
		})
		ports.Close()
	}
}

func TestAPageTurnerPressesOnceHoweverLongItIsHeld(t *testing.T) {
	const pageUp, pageDown = 104, 109
	s := newStage(t)
	s.listenAll(Choice{})
	path := s.keyboard(7, "AirTurn PED", "0005", "", "fffffffe")
	s.send(path, typed(
		[3]int{unix.EV_KEY, pageUp, 0}, // it was down before the pedal listened
		[3]int{unix.EV_MSC, 4, 1}, [3]int{unix.EV_KEY, pageDown, 1}, [3]int{unix.EV_SYN, 0, 0},
		[3]int{unix.EV_KEY, pageDown, 2}, [3]int{unix.EV_KEY, pageDown, 2}, [3]int{unix.EV_KEY, pageDown, 0},
		[3]int{unix.EV_KEY, pageUp, 1}))
	key := func(code uint16, value uint8) Event { return Event{Kind: Key, Key: code, Value: value, Port: 1} }
	s.expect(key(pageDown, 127), key(pageDown, 0), key(pageUp, 127))
	s.must(os.Remove(path))
	s.expect(key(pageUp, 0), on(1, Event{Kind: Lost}))
}

func TestKeysHaveTheKernelsNames(t *testing.T) {
	header, err := os.ReadFile("/usr/include/linux/input-event-codes.h")
	if err != nil {
		t.Fatal(err)
	}
	named := 0
	for _, m := range regexp.MustCompile(`#define ((?:KEY|BTN)_\w+)\s+(\d\w*)`).FindAllStringSubmatch(string(header), -1) {
		if code, ok := KeyCode(m[1]); ok {
			named++
			if want, _ := strconv.ParseUint(m[2], 0, 16); uint64(code) != want {
				t.Errorf("%s is %d, want %d", m[1], code, want)
			}
		}
	}
	if named < 130 {
		t.Errorf("only %d keys have names", named)
	}
	for code := uint16(1); code <= lastKey; code++ {
		if back, _ := KeyCode(KeyName(code)); back != code {
			t.Errorf("%d is called %q, which is %d", code, KeyName(code), back)
		}
	}
	for _, name := range []string{"", "code0", "code768", "pagedwn"} {
		if code, ok := KeyCode(name); ok {
			t.Errorf("%q is taken for %d", name, code)
		}
	}
}
