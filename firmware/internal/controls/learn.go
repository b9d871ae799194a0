package controls

import (
	"math"
	"slices"
	"strings"
	"time"

	"treadle/midi"
)

// burst is how close together the messages of one gesture come: the halves of a
// 14-bit value, or all that a panic button sends to a channel.
const burst = 30 * time.Millisecond

// Lesson listens for the next control that moves, and works out its kind.
type Lesson struct {
	Target Target
	heard  []*movement           // in the order of their first messages
	panics map[int]time.Duration // the latest on each channel
}

// Hear takes any event.
func (l *Lesson) Hear(e midi.Event, now time.Duration) {
	control, ok := ControlOf(e)
	if !ok {
		return
	}
	channel, isCC := int(e.Channel), e.Kind == midi.ControlChange
	if isCC && control.Number >= firstChannelMode {
		if l.panics == nil {
			l.panics = map[int]time.Duration{}
		}
		l.panics[channel] = now
		return
	}
	m := l.find(channel, control)
	if m == nil {
		if control.IsButton() && Reading(e) == 0 {
			return // the release of something that was down before
		}
		m = &movement{Control: control, channel: channel}
		l.heard = append(l.heard, m)
	}
	if coarse := l.coarseHalf(m); coarse != nil && now-coarse.last <= burst {
		m.trailing++
	}
	m.add(uint8(math.Round(Reading(e))), now)
}

func (l *Lesson) find(channel int, control Control) *movement {
	for _, m := range l.heard {
		if m.channel == channel && m.Control == control {
			return m
		}
	}
	return nil
}

// Learned returns the binding, with its channel, once the control has shown what it is.
func (l *Lesson) Learned(now time.Duration) (Binding, bool) {
	for _, m := range l.heard {
		b := newBinding(m.Control, l.Target)
		if b.Channel = m.channel; !l.isByProduct(m) && l.fits(m, now, &b) {
			return b, true
		}
	}
	return Binding{}, false
}

// isByProduct knows messages that come with something else, and are no control of their own.
func (l *Lesson) isByProduct(m *movement) bool {
	if m.Kind == midi.Key {
		return isModifier(m) && slices.ContainsFunc(l.heard, func(other *movement) bool { return other.Kind == midi.Key && !isModifier(other) })
	}
	at, panicked := l.panics[m.channel]
	zeroed := panicked && m.high == 0 && (at-m.last).Abs() <= burst
	return m.Kind == midi.ControlChange && (m.Number == BankCoarse || m.Number == BankFine || zeroed || l.isFineHalf(m))
}

func isModifier(key *movement) bool {
	name := strings.TrimPrefix(strings.TrimPrefix(midi.KeyName(uint16(key.Number)), "left"), "right")
	return slices.Contains([]string{"ctrl", "shift", "alt", "meta"}, name)
}

func (l *Lesson) coarseHalf(m *movement) *movement {
	if m.Kind != midi.ControlChange || m.Number < 32 || m.Number >= 64 {
		return nil
	}
	return l.find(m.channel, Control{m.Kind, m.Number - 32})
}

// isFineHalf tells it from a switch that has its number, as Line 6's CC43 has beside CC11.
func (l *Lesson) isFineHalf(m *movement) bool {
	coarse := l.coarseHalf(m)
	return coarse != nil && (!m.onOrOff() || m.trailing == m.count && m.count >= coarse.count-1)
}

func (l *Lesson) fits(m *movement, now time.Duration, b *Binding) bool {
	picks := m.Kind == midi.ControlChange && m.high < 16 && now-m.last >= quietFor
	switch {
	case b.Name == Scene:
		return picks
	case strings.HasPrefix(b.Name, Scene) && m.Kind == midi.ControlChange && m.high < 16 && len(m.seen) == 1:
		// A row of scene switches shares one controller, and each sends a value of its own.
		b.Only, b.Switch = int(m.high), Press
		return picks
	case b.sweeps() && !m.IsButton():
		if fine := l.find(m.channel, Control{m.Kind, m.Number + 32}); fine != nil && l.isFineHalf(fine) {
			b.Fine = fine.Number
			return m.isPedal(now)
		}
		if encoding := m.encoding(); encoding != "" {
			return m.isKnob(encoding, now, b)
		}
		if m.isPedal(now) {
			return true
		}
	}
	return b.Name != "position" && m.Kind != midi.Bend && m.isSwitch(now, b)
}
