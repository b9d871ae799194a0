// Package firmware is the pedal without its hardware: parameters, presets,
// controls and storage around one engine. A [Pedal] plays live and answers the
// control socket; a [Render] plays the same way offline.
package firmware

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/presets"
	"treadle/firmware/remote"
	"treadle/firmware/settings"
)

// Setup is the sound and the bindings that a performance starts with.
type Setup struct {
	Preset   string   // a name or a file
	Controls string   // a built-in name or a file
	Set      []string // NAME=VALUE, applied over the preset
	ReadWAV  ReadWAV
	Library  string // the state folder in which a render finds amps and cabs by name
}

// openPreset finds a preset by name, and otherwise reads it as a file. Names
// come first because one may hold a slash.
func openPreset(bank presets.Bank, nameOrPath string) (presets.Preset, error) {
	p, unknown := bank.Pick(nameOrPath)
	if unknown == nil {
		return p, nil
	}
	data, err := settings.Read(nameOrPath)
	if errors.Is(err, os.ErrNotExist) && !strings.EqualFold(filepath.Ext(nameOrPath), ".toml") {
		return p, unknown
	}
	if err != nil {
		return p, err
	}
	return presets.Parse(nameOrPath, data)
}

// Params describes every parameter.
func Params() []remote.Param {
	all := make([]remote.Param, len(params.Table))
	for i, p := range params.Table {
		all[i] = remote.Param{Name: p.Name, Type: "switch", Unit: p.Unit, Range: p.Range(), Default: p.Default, Help: p.Help, Block: p.Block(), Assignable: p.Assignable()}
		if row := &all[i]; p.IsNumber() {
			row.Type, row.Min, row.Max, row.Taper = "number", new(p.Min), new(p.Max), "linear"
			if p.Log {
				row.Taper = "log"
			}
		} else if p.Choices != nil {
			row.Type, row.Choices = "choice", append([]string(nil), p.Choices...)
		} else if p.IsText() {
			row.Type = "text"
		}
	}
	return all
}

// CheckAction says what is wrong with giving a footswitch this action.
func CheckAction(name string) error {
	target, err := controls.FindTarget(name)
	if err == nil && target.Param != nil && target.Param.IsNumber() {
		return fmt.Errorf("%s is a number, which a footswitch cannot toggle; use a pot or an expression jack", target.Name)
	}
	return err
}

// CheckTarget says what is wrong with giving a pot or an expression jack this target.
func CheckTarget(name string) error {
	p, err := params.Find(name)
	if err == nil && !p.Bindable() {
		return fmt.Errorf("%s takes %s, which a pot cannot give it", p.Name, p.Range())
	}
	return err
}

// FactoryPresets names the built-in presets, in the order of their programs.
func FactoryPresets() (names []string) {
	for _, p := range presets.Factory() {
		names = append(names, p.Name)
	}
	return names
}
