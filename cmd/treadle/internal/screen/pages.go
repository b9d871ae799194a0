package screen

import (
	"errors"
	"slices"
	"strings"

	"treadle/firmware/remote"
)

// openPicker lists the setlist's songs, or else the presets, beside the one that plays.
// Nothing is loaded before a press, so a knock on the knob changes no sound.
func (m *menu) openPicker(by int) error {
	picker, err := m.songs()
	if picker == nil && err == nil {
		picker, err = m.presets()
	}
	if err == nil {
		picker.at += by
		m.open(picker)
	}
	return err
}

// songs is nil outside a setlist.
func (m *menu) songs() (*list, error) {
	if m.status.Song == "" {
		return nil, nil
	}
	var setlists []remote.Setlist
	err := m.pedal.ask(remote.Request{Op: "setlist.list"}, &setlists)
	for _, set := range setlists {
		if set.Playing == nil || len(set.Songs) == 0 {
			continue
		}
		var rows []row
		for i, song := range set.Songs {
			rows = append(rows, row{song.Title, song.Preset, m.finish(remote.Request{Op: "setlist.use", Name: set.Name, Index: &i})})
		}
		return &list{"Press to play", fixed(rows), *set.Playing}, nil
	}
	return nil, err
}

func (m *menu) presets() (*list, error) {
	var presets []remote.Preset
	if err := m.pedal.ask(remote.Request{Op: "preset.list"}, &presets); err != nil {
		return nil, err
	}
	if len(presets) == 0 {
		return nil, errors.New("there are no presets")
	}
	var rows []row
	for _, p := range presets {
		rows = append(rows, row{text: p.Name, pick: m.finish(remote.Request{Op: "preset.load", Name: p.Name})})
	}
	return &list{"Press to load", fixed(rows), max(slices.IndexFunc(rows, func(r row) bool { return r.text == m.status.Preset }), 0)}, nil
}

// openTop lists the blocks that are on, and then the rest. Its order stands while it is open.
func (m *menu) openTop() error {
	if err := errors.Join(m.pedal.ask(remote.Request{Op: "params"}, &m.params), m.readValues()); err != nil {
		return err
	}
	var first []row
	if all := warnings(m.status); len(all) > 0 {
		first = append(first, row{text: "Warnings", pick: func() error { return m.openWarnings(all) }})
	}
	if len(m.status.Scenes) > 1 {
		first = append(first, row{"Scene", m.status.Scene, m.openScenes})
	}
	if m.status.Song != "" {
		first = append(first, row{"Preset", m.status.Preset, func() error {
			presets, err := m.presets()
			if err == nil {
				m.open(presets)
			}
			return err
		}})
	}
	blocks := m.blocks()
	m.open(&list{title: "Menu", rows: func() []row {
		rows := slices.Clone(first)
		for _, block := range blocks {
			rows = append(rows, row{block, spell(m.values.Values[block+".enabled"], ""), func() error { return m.openBlock(block) }})
		}
		return append(rows,
			row{text: "Tune", pick: m.finish(remote.Request{Op: "stomp", Name: "tuner"})},
			row{"Save", m.status.Preset, m.finish(remote.Request{Op: "preset.save"})},
			row{text: "Back", pick: m.back})
	}})
	return nil
}

func (m *menu) blocks() []string {
	var on, others []string
	names := slices.Clone(m.values.Order)
	for _, p := range m.params {
		names = append(names, p.Block)
	}
	for _, name := range names {
		switch {
		case name == "" || slices.Contains(on, name) || slices.Contains(others, name) || len(m.knobs(name)) == 0:
		case slices.Contains(m.lit, name):
			on = append(on, name)
		default:
			others = append(others, name)
		}
	}
	return append(on, others...)
}

// knobs is those of a block's values that can be heard and turned. An assign needs a target typed.
func (m *menu) knobs(block string) (knobs []remote.Param) {
	for _, p := range m.params {
		turns := p.Type != "text" && !strings.HasPrefix(block, "assign") && (p.Type != "number" || p.Min != nil && p.Max != nil)
		if p.Block == block && turns && (p.Name == block+".enabled" || slices.Contains(m.values.Matter, p.Name)) {
			knobs = append(knobs, p)
		}
	}
	return knobs
}

func (m *menu) openBlock(block string) error {
	m.open(&list{title: block, rows: func() (rows []row) {
		for _, p := range m.knobs(block) {
			knob := knob{m, p}
			rows = append(rows, row{knob.label(), knob.reading(), knob.take})
		}
		return append(rows, row{text: "Back", pick: m.back})
	}})
	return nil
}

func (m *menu) openScenes() error {
	var rows []row
	for _, name := range m.status.Scenes {
		rows = append(rows, row{text: name, pick: m.finish(remote.Request{Op: "scene.load", Name: name})})
	}
	m.open(&list{"Press to play", fixed(append(rows, row{text: "Back", pick: m.back})), max(slices.Index(m.status.Scenes, m.status.Scene), 0)})
	return nil
}

// openWarnings has a press clear those that are over, as 'treadle status' does.
func (m *menu) openWarnings(all []string) error {
	var rows []row
	for _, warning := range all {
		rows = append(rows, row{text: warning, pick: m.finish(remote.Request{Op: "status"})})
	}
	m.open(&list{title: "Warning", rows: fixed(rows)})
	return nil
}
