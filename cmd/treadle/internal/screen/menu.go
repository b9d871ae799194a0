package screen

import (
	"slices"
	"time"

	"treadle/board"
	"treadle/cmd/treadle/internal/face"
	"treadle/firmware/remote"
)

// A menu that is left alone gives the screen back to the song.
const (
	pickingTime = 10 * time.Second
	menuTime    = 30 * time.Second
)

// page is one level of the menu.
type page interface {
	turn(by int) error
	press() error
	card() *face.Card
}

// menu is the encoder's way through the pedal. It is closed while it has no pages.
type menu struct {
	pedal   pedal
	pages   []page
	lasts   time.Duration
	touched time.Time

	status *remote.Status
	lit    []string // the blocks that are on
	params []remote.Param
	values remote.Values
}

func (m *menu) close()      { m.pages, m.params = nil, nil }
func (m *menu) open(p page) { m.pages = append(m.pages, p) }

func (m *menu) back() error {
	m.pages = m.pages[:len(m.pages)-1]
	return nil
}

func (m *menu) card() *face.Card {
	if len(m.pages) == 0 {
		return nil
	}
	return m.pages[len(m.pages)-1].card()
}

// refresh follows what a pot or the editor has changed meanwhile.
func (m *menu) refresh(status *remote.Status, now time.Time) {
	m.status = status
	if now.Sub(m.touched) > m.lasts || m.params != nil && m.readValues() != nil {
		m.close()
	}
}

func (m *menu) readValues() error {
	var values remote.Values
	err := m.pedal.ask(remote.Request{Op: "values"}, &values)
	if err == nil {
		m.values = values
	}
	return err
}

func (m *menu) touch(t board.Touch, now time.Time) {
	m.touched = now
	by := map[board.Touch]int{board.TurnLeft: -1, board.TurnRight: 1}[t]
	var err error
	switch {
	case t == board.Hold:
		m.close()
	case len(m.pages) == 0 && t == board.Press:
		m.lasts, err = menuTime, m.openTop()
	case len(m.pages) == 0:
		m.lasts, err = pickingTime, m.openPicker(by)
	case t == board.Press:
		err = m.pages[len(m.pages)-1].press()
	default:
		err = m.pages[len(m.pages)-1].turn(by)
	}
	if err != nil {
		m.lasts = menuTime
		m.open(message{m, "Not done", err.Error()})
	}
}

// finish makes a request and closes the menu.
func (m *menu) finish(r remote.Request) func() error {
	return func() error {
		m.close()
		return m.pedal.ask(r, nil)
	}
}

// row is one choice of a list.
type row struct {
	text, detail string
	pick         func() error
}

// list shows one row at a time, so that it is large, and goes round at its ends.
type list struct {
	title string
	rows  func() []row // never empty
	at    int
}

func fixed(rows []row) func() []row { return func() []row { return slices.Clone(rows) } }

func (l *list) row() (chosen row, of int) {
	rows := l.rows()
	l.at = (l.at%len(rows) + len(rows)) % len(rows)
	return rows[l.at], len(rows)
}

func (l *list) turn(by int) error {
	l.at += by
	return nil
}

func (l *list) press() error {
	chosen, _ := l.row()
	return chosen.pick()
}

func (l *list) card() *face.Card {
	chosen, of := l.row()
	return &face.Card{Title: l.title, Text: chosen.text, Detail: chosen.detail, Gauge: true, Level: float64(l.at+1) / float64(of)}
}

// message stays until the next touch.
type message struct {
	menu        *menu
	title, text string
}

func (m message) turn(int) error   { return m.menu.back() }
func (m message) press() error     { return m.menu.back() }
func (m message) card() *face.Card { return &face.Card{Title: m.title, Text: m.text} }
