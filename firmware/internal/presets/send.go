package presets

import (
	"errors"
	"fmt"
	"strings"

	"treadle/firmware/internal/words"
	"treadle/midi"
)

// mostSends take 30 ms on a DIN cable.
const mostSends = 32

// message is a row of send.
type message struct {
	Channel *int `toml:"channel"`
	Program *int `toml:"program"`
	CC      *int `toml:"cc"`
	Note    *int `toml:"note"`
	Value   *int `toml:"value"`
}

// sends checks the messages that a preset or a scene sends to other gear.
func sends(rows []message) (events []midi.Event, err error) {
	for i, row := range rows {
		e, err := row.event()
		if i == mostSends {
			err = fmt.Errorf("at most %d messages are sent at once", mostSends)
		}
		if err != nil {
			return nil, words.AtKey(fmt.Sprint("send.", i), fmt.Errorf("message %d of send: %w", i+1, err))
		}
		events = append(events, e)
	}
	return events, nil
}

func (m message) event() (e midi.Event, err error) {
	take := func(key string, given *int) uint8 {
		if *given < 0 || *given > 127 {
			err = outOfRange(key, *given)
		}
		return uint8(*given)
	}
	switch valued := m.Value != nil; {
	case m.Program != nil && m.CC == nil && m.Note == nil && !valued:
		e = midi.Event{Kind: midi.ProgramChange, Number: take("program", m.Program)}
	case m.Program == nil && m.CC != nil && m.Note == nil && valued:
		e = midi.Event{Kind: midi.ControlChange, Number: take("cc", m.CC), Value: take("value", m.Value)}
	case m.Program == nil && m.CC == nil && m.Note != nil && valued:
		e = midi.Event{Kind: midi.Note, Number: take("note", m.Note), Value: take("value", m.Value)}
	default:
		return e, errors.New("it is a program, or a cc or a note with a value, such as { channel = 2, cc = 20, value = 127 }")
	}
	if e.Channel = 1; m.Channel != nil {
		if e.Channel = uint8(*m.Channel); *m.Channel < 1 || *m.Channel > 16 {
			return e, fmt.Errorf("channel %d is out of range; it takes 1 to 16", *m.Channel)
		}
	}
	return e, err
}

// ParseSends reads messages as they are typed, such as "channel=2 cc=20 value=127".
func ParseSends(texts []string) ([]midi.Event, error) {
	rows := make([]message, len(texts))
	for i, text := range texts {
		m := &rows[i]
		fields := map[string]**int{"channel": &m.Channel, "program": &m.Program, "cc": &m.CC, "note": &m.Note, "value": &m.Value}
		for _, pair := range strings.Fields(strings.NewReplacer(" = ", "=", ",", " ").Replace(text)) {
			key, value, _ := strings.Cut(pair, "=")
			n, err := words.Whole(value)
			field := fields[words.Fold(key)]
			if field == nil || *field != nil || err != nil {
				return nil, fmt.Errorf("%q is not a message, such as \"channel=2 program=14\" or \"channel=2 cc=20 value=127\"", words.Clip(text))
			}
			*field = &n
		}
	}
	return sends(rows)
}

// SendTexts undoes ParseSends.
func SendTexts(events []midi.Event) []string {
	texts := make([]string, len(events))
	for i, e := range events {
		what := fmt.Sprintf("cc=%d value=%d", e.Number, e.Value)
		switch e.Kind {
		case midi.ProgramChange:
			what = fmt.Sprintf("program=%d", e.Number)
		case midi.Note:
			what = fmt.Sprintf("note=%d value=%d", e.Number, e.Value)
		}
		texts[i] = fmt.Sprintf("channel=%d %s", e.Channel, what)
	}
	return texts
}

func sendLine(events []midi.Event) string {
	if len(events) == 0 {
		return ""
	}
	rows := SendTexts(events)
	for i, text := range rows {
		rows[i] = "{ " + strings.NewReplacer(" ", ", ", "=", " = ").Replace(text) + " }"
	}
	return "send = [" + strings.Join(rows, ", ") + "]\n"
}
