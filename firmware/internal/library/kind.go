package library

import (
	"path"
	"slices"
	"strings"

	"treadle/dsp/pedalboard"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/words"
)

// mostFileBytes is a capture's limit, and far more than an impulse response needs.
const mostFileBytes = pedalboard.MaxCaptureBytes

// Kind is a block that plays files, and where they are kept.
type Kind struct {
	Block          string
	File, Enabled  *params.Param
	dir, extension string
	decode         func(l Library, name string, data []byte) (*Gear, error)
}

// The kinds.
var (
	Amp   = &Kind{Block: "amp", File: param("amp.model"), Enabled: param("amp.enabled"), dir: "amps", extension: ".nam", decode: decodeCapture}
	Cab   = &Kind{Block: "cab", File: param("cab.ir"), Enabled: param("cab.enabled"), dir: "cabs", extension: ".wav", decode: decodeImpulse}
	Kinds = [...]*Kind{Amp, Cab}
)

// Size chooses between a capture's models.
var Size = param("amp.size")

func param(name string) *params.Param {
	p, err := params.Find(name)
	if err != nil {
		panic(err) // the table is compiled in
	}
	return p
}

// Key is the form in which names are compared: in any letter case, with or without the extension.
func (k *Kind) Key(name string) string { return strings.TrimSuffix(words.Fold(name), k.extension) }

func (k *Kind) holds(file string) bool { return strings.EqualFold(path.Ext(file), k.extension) }

// In returns the file that a sound names, and whether its block is on.
func (k *Kind) In(sound *pedalboard.Settings) (name string, on bool) {
	return k.Named(k.File.Board.Get(sound)), k.Enabled.Board.Get(sound).(bool)
}

// Named is the file that a value of the parameter names. The default, no amp or the
// built-in speaker, names none.
func (k *Kind) Named(value any) string {
	if name, _ := value.(string); words.Fold(name) != k.File.Default {
		return name
	}
	return ""
}

// NamesIn returns the files that a preset and its scenes name.
func (k *Kind) NamesIn(p *presets.Preset) []string {
	name, _ := k.In(&p.Values.Sound)
	names := []string{name}
	for _, scene := range p.Scenes {
		for _, change := range scene.Set {
			if change.Param == k.File {
				names = append(names, k.Named(change.Value))
			}
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}
