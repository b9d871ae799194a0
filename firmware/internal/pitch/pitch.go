// Package pitch remembers the tuner's reference, which belongs to the band and not to a preset.
package pitch

import (
	"fmt"
	"time"

	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/notices"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/stage"
	"treadle/firmware/internal/store"
	"treadle/firmware/internal/words"
	"treadle/firmware/settings"
)

const (
	// file is its own, since the first release refuses a key that it does not know.
	file = "tuner.toml"
	// settleFor spares the SD card a write for each step of a knob.
	settleFor = 400 * time.Millisecond
)

func parse(path string, data []byte) (float64, error) {
	stored := struct {
		Hz float64 `toml:"a4_hz"`
	}{params.Defaults().A4Hz}
	err := settings.Decode(path, data, &stored, func() error {
		_, _, err := params.Assignment(fmt.Sprint("tuner.a4_hz=", stored.Hz))
		return words.AtKey("a4_hz", err)
	})
	return stored.Hz, err
}

// Memory is the stored reference, and a change on its way to it.
type Memory struct {
	folder  *store.Folder
	loop    *loop.Loop
	notices *notices.Board
	saves   chan float64

	// These belong to the control goroutine.
	stored, seen float64
	since        time.Duration // when seen changed
}

// New makes a memory, which has read nothing yet.
func New(folder *store.Folder, l *loop.Loop, n *notices.Board) *Memory {
	return &Memory{folder: folder, loop: l, notices: n, saves: make(chan float64, 1)}
}

func (m *Memory) read() float64 {
	hz, found, warning := store.Load(m.folder, file, parse)
	if m.notices.Set(file, warning); !found {
		return params.Defaults().A4Hz
	}
	return hz
}

// Resume gives the stored reference to a stage that is yet to run.
func (m *Memory) Resume(s *stage.Stage) { m.take(s, m.read()) }

// Reload takes up the file that a restore has brought. The folder is held.
func (m *Memory) Reload() {
	hz := m.read()
	m.loop.Do(func(s *stage.Stage) { m.take(s, hz) })
}

func (m *Memory) take(s *stage.Stage, hz float64) { s.Settings.A4Hz, m.stored, m.seen = hz, hz, hz }

// Tick hands a reference that has settled to Run. It belongs to the control goroutine.
func (m *Memory) Tick(s *stage.Stage, now time.Duration) {
	if hz := s.Settings.A4Hz; hz != m.seen {
		m.seen, m.since = hz, now
	}
	if m.seen != m.stored && now-m.since >= settleFor {
		select {
		case m.saves <- m.seen:
			m.stored = m.seen
		default: // the disk is slow; the next tick tries again
		}
	}
}

// Finish hands over the last reference, once the control loop has stopped.
func (m *Memory) Finish(s *stage.Stage) {
	if hz := s.Settings.A4Hz; hz != m.stored {
		m.saves <- hz
	}
	close(m.saves)
}

// Run stores each reference, until Finish and the last of them.
func (m *Memory) Run() {
	for hz := range m.saves {
		release := m.folder.Hold()
		err := m.folder.Save(file, fmt.Appendf(nil, "format = 1\na4_hz = %g\n", hz))
		if release(); err != nil {
			m.notices.Set(file, err.Error())
		} else {
			m.notices.Set(file)
		}
	}
}
