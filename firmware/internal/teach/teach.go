// Package teach is how a player shows the pedal a controller or a voice: learn and
// calibrate, and the two files that keep what they find.
package teach

import (
	"context"
	"errors"
	"sync"
	"time"

	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/notices"
	"treadle/firmware/internal/socket"
	"treadle/firmware/internal/stage"
	"treadle/firmware/internal/store"
)

var errTeaching = errors.New("the pedal is already learning or calibrating; finish that first")

// Ear hears the voice input until ctx ends.
type Ear func(ctx context.Context) (samples []float32, rate int, err error)

// Teacher gives one lesson at a time.
type Teacher struct {
	folder  *store.Folder
	loop    *loop.Loop
	notices *notices.Board
	ear     Ear
	given   string // the map that a flag named, which beats the stored one

	teaching  sync.Mutex // held by learn, and by a step of calibration
	firstStep firstStep  // under teaching
}

// New makes a teacher. given is a built-in map or a file, or empty for the stored bindings.
func New(folder *store.Folder, l *loop.Loop, n *notices.Board, ear Ear, given string) *Teacher {
	return &Teacher{folder: folder, loop: l, notices: n, ear: ear, given: given}
}

// Register adds learn and calibrate.
func (t *Teacher) Register(table *socket.Table) {
	table.Stream("learn", t.learn)
	table.Stream("calibrate", t.calibrate)
}

// Bindings reads the map to play with.
func (t *Teacher) Bindings() (controls.Map, error) {
	if t.given != "" {
		return controls.Open(t.given)
	}
	bindings, found, warning := store.Load(t.folder, ControlsFile, controls.Parse)
	if t.notices.Set(ControlsFile, warning); found {
		return bindings, nil
	}
	return controls.Open("default")
}

// Calibration reads what has been measured.
func (t *Teacher) Calibration() stage.Calibration {
	calibration, _, warning := store.Load(t.folder, calibrationFile, parseCalibration)
	t.notices.Set(calibrationFile, warning)
	return calibration
}

// Reload takes up files that a restore or a change of map has replaced. The folder is held.
func (t *Teacher) Reload() {
	calibration := t.Calibration()
	t.loop.Do(func(s *stage.Stage) { s.Calibration = calibration })
	if t.given != "" {
		return
	}
	if bindings, err := t.Bindings(); err == nil {
		t.bind(bindings)
	}
}

func (t *Teacher) bind(bindings controls.Map) {
	t.loop.Do(func(s *stage.Stage) { s.Rebind(bindings, t.loop.Now()) })
	t.loop.Revise()
}

// save writes a file, which mends whatever was wrong with it. The folder is held.
func (t *Teacher) save(name string, data []byte) error {
	err := t.folder.Save(name, data)
	if err == nil {
		t.notices.Set(name)
	}
	return err
}

func pause(ctx context.Context, length time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(length):
		return true
	}
}
