// Package place remembers the preset, the mode, the song and the tuner's A, so that the pedal starts where it stopped.
package place

import (
	"cmp"
	"fmt"
	"time"

	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/notices"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/setlists"
	"treadle/firmware/internal/stage"
	"treadle/firmware/internal/store"
)

// settleFor spares the SD card a write for each preset that is stepped past.
const settleFor = 400 * time.Millisecond

// place is what the pedal boots into. It never holds the position: a pedal
// switched off at the heel must not come back silent.
type place struct {
	sound
	song Song
	a4   pitch
}

// Memory is the stored place, and the changes on their way to it.
type Memory struct {
	folder  *store.Folder
	loop    *loop.Loop
	notices *notices.Board
	saves   chan place

	last       place             // as it was found at the start
	list       *setlists.Setlist // of that place, if any
	remembered place             // what the files hold; under the folder's hold

	// These belong to the control goroutine.
	place place
	since time.Duration // when it changed, if it is still to be stored
}

// Open reads the stored place.
func Open(folder *store.Folder, l *loop.Loop, n *notices.Board) *Memory {
	m := &Memory{folder: folder, loop: l, notices: n, saves: make(chan place, 4)}
	m.read()
	return m
}

func (m *Memory) read() {
	var damage string
	m.last.sound, _, damage = store.Load(m.folder, stateFile, parseSound)
	m.remembered.sound = sound{Preset: cmp.Or(m.last.Preset, presets.Factory()[0].Name), Mode: cmp.Or(m.last.Mode, params.Wah)}
	if damage != "" {
		m.notices.Once(damage)
		m.remembered.Mode = "" // so that it is written afresh
	}
	m.readSong()
	m.last.a4, damage = readPitch(m.folder)
	m.remembered.a4 = m.last.a4
	m.notices.Set(tunerFile, damage)
}

// Preset is the one to start with.
func (m *Memory) Preset(bank presets.Bank) presets.Preset {
	if i := bank.Index(m.last.Preset); i >= 0 {
		return bank[i]
	}
	first := bank[max(bank.Index(presets.Factory()[0].Name), 0)]
	if m.last.Preset != "" {
		m.notices.Once(fmt.Sprintf("the last preset, %q, is gone, so %s is loaded", m.last.Preset, first.Name))
	}
	return first
}

// Resume puts a stage back in the rest of its place.
func (m *Memory) Resume(s *stage.Stage) {
	if m.last.Mode != "" {
		s.Settings.Mode = m.last.Mode
	}
	s.Settings.A4Hz = float64(m.last.a4)
	m.resumeSong(s, 0)
	m.place = m.current(s)
	m.since = 1 // a start in another place than the last is stored like any other change
}

// Reload goes to the place that a restore has brought, in the restored bank. The
// mode stays, as the player's foot may be at the heel. The folder is held.
func (m *Memory) Reload() {
	m.read()
	for range len(m.saves) {
		select {
		case <-m.saves: // from before the restore
		default:
		}
	}
	m.loop.Do(func(s *stage.Stage) {
		// It is not the player who loads it, so other gear is told nothing.
		out := s.Out
		s.Out = nil
		s.Load(m.Preset(s.Bank))
		m.resumeSong(s, m.loop.Now())
		s.Out = out
		s.Settings.A4Hz = float64(m.last.a4)
		m.since = m.loop.Now()
	})
}

// current leaves the preset empty if it came from a file that the next boot will not have.
func (m *Memory) current(s *stage.Stage) place {
	now := place{sound: sound{Mode: s.Settings.Mode}, a4: pitch(s.Settings.A4Hz)}
	if name := s.Preset.Name; name == m.place.Preset || s.Bank.Index(name) >= 0 {
		now.Preset = name
	}
	if list, song := s.Setlist(); list != nil {
		now.song = Song{Place: song, Preset: now.Preset}
		now.song.Setlist, now.song.Title = s.Song()
	}
	return now
}

// Tick hands a place that has settled to Run. It belongs to the control goroutine.
func (m *Memory) Tick(s *stage.Stage, now time.Duration) {
	if current := m.current(s); current != m.place {
		m.place, m.since = current, now
	}
	if m.since != 0 && now-m.since >= settleFor {
		select {
		case m.saves <- m.place:
			m.since = 0
		default: // the disk is slow; the next tick tries again
		}
	}
}

// Finish hands over the last place, once the control loop has stopped.
func (m *Memory) Finish(s *stage.Stage) {
	if now := m.current(s); now != m.place || m.since != 0 {
		m.saves <- now
	}
	close(m.saves)
}

// Run stores each place, until Finish and the last of them.
func (m *Memory) Run() {
	for p := range m.saves {
		m.save(p)
	}
}

func (m *Memory) save(p place) {
	defer m.folder.Hold()()
	if p.song != m.remembered.song && m.stored(songFile, p.song.Save(m.folder)) {
		m.remembered.song = p.song
	}
	if p.a4 != m.remembered.a4 && m.stored(tunerFile, p.a4.save(m.folder)) {
		m.remembered.a4 = p.a4
	}
	p.Preset = cmp.Or(p.Preset, m.remembered.Preset)
	if p.sound != m.remembered.sound && m.stored(stateFile, p.save(m.folder)) {
		m.remembered.sound = p.sound
	}
}

func (m *Memory) stored(file string, err error) bool {
	if m.notices.Set(file); err != nil {
		m.notices.Set(file, err.Error())
	}
	return err == nil
}
