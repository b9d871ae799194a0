// Package place remembers the preset and the mode, so that the pedal starts where it stopped.
package place

import (
	"cmp"
	"fmt"
	"time"

	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/notices"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/stage"
	"treadle/firmware/internal/store"
	"treadle/firmware/internal/words"
	"treadle/firmware/settings"
)

const stateFile = "state.toml"

// settleFor spares the SD card a write for each preset that is stepped past.
const settleFor = 400 * time.Millisecond

// place is what the pedal boots into. It never holds the position: a pedal
// switched off at the heel must not come back silent.
type place struct {
	Preset string `toml:"preset"`
	Mode   string `toml:"mode"`
}

func parsePlace(path string, data []byte) (p place, err error) {
	err = settings.Decode(path, data, &p, func() error {
		if p.Mode = words.Fold(p.Mode); p.Mode != "" && p.Mode != params.Wah && p.Mode != params.Volume {
			return words.AtKey("mode", fmt.Errorf("mode %q is neither wah nor volume", words.Clip(p.Mode)))
		}
		return nil
	})
	return p, err
}

// Memory is the stored place, and the changes on their way to it.
type Memory struct {
	folder  *store.Folder
	loop    *loop.Loop
	notices *notices.Board
	saves   chan place

	last       place // as it was found at the start
	remembered place // what the file holds; under the folder's hold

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
	m.last, _, damage = store.Load(m.folder, stateFile, parsePlace)
	m.remembered = place{Preset: cmp.Or(m.last.Preset, presets.Factory()[0].Name), Mode: cmp.Or(m.last.Mode, params.Wah)}
	if damage != "" {
		m.notices.Once(damage)
		m.remembered.Mode = "" // so that it is written afresh
	}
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
		s.Load(m.Preset(s.Bank))
		m.since = m.loop.Now()
	})
}

// current leaves the preset empty if it came from a file that the next boot will not have.
func (m *Memory) current(s *stage.Stage) place {
	now := place{Mode: s.Settings.Mode}
	if name := s.Preset.Name; name == m.place.Preset || s.Bank.Index(name) >= 0 {
		now.Preset = name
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
	if p.Preset = cmp.Or(p.Preset, m.remembered.Preset); p == m.remembered {
		return
	}
	text := fmt.Appendf(nil, "format = 1\npreset = %s\nmode = %s\n", words.Quote(p.Preset), words.Quote(p.Mode))
	if err := m.folder.Save(stateFile, text); err != nil {
		m.notices.Set(stateFile, err.Error())
		return
	}
	m.notices.Set(stateFile)
	m.remembered = p
}
