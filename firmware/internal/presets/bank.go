package presets

import (
	"cmp"
	"embed"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"sync"

	"treadle/firmware/internal/words"
)

// Bank is presets in the order that the footswitches step through: by program,
// and then those with none by name. A bank is never changed once made.
type Bank []Preset

//go:embed factory/*.toml
var factoryFiles embed.FS

// Factory is the built-in presets. The first is the one a new pedal starts with.
var Factory = sync.OnceValue(func() Bank {
	var bank Bank
	names, _ := fs.Glob(factoryFiles, "factory/*.toml")
	for _, name := range names {
		data, _ := factoryFiles.ReadFile(name)
		p, err := Parse(name, data)
		if err != nil {
			panic(err) // the files are compiled in, and tested
		}
		bank = append(bank, p)
	}
	bank.sort()
	return bank
})

func (b Bank) sort() {
	slices.SortStableFunc(b, func(x, y Preset) int {
		// As unsigned, NoProgram sorts last.
		return cmp.Or(cmp.Compare(uint(x.Program), uint(y.Program)), strings.Compare(words.Fold(x.Name), words.Fold(y.Name)))
	})
}

// Index finds a preset by name, or returns -1.
func (b Bank) Index(name string) int {
	return slices.IndexFunc(b, func(p Preset) bool { return SameName(p.Name, name) })
}

// Named finds a preset by name.
func (b Bank) Named(name string) (Preset, error) {
	if i := b.Index(name); i >= 0 {
		return b[i], nil
	}
	names := make([]string, len(b))
	for i := range b {
		names[i] = b[i].Name
	}
	return Preset{}, fmt.Errorf("there is no preset %q; did you mean %q? 'treadle preset list' shows them all", words.Clip(name), words.Nearest(name, names))
}

// Pick finds a preset by name, or else by its program number.
func (b Bank) Pick(nameOrProgram string) (Preset, error) {
	if program, err := strconv.Atoi(nameOrProgram); err == nil && b.Index(nameOrProgram) < 0 {
		if p, ok := b.Program(program); ok {
			return *p, nil
		}
	}
	return b.Named(nameOrProgram)
}

// Program finds the preset that a Program Change loads.
func (b Bank) Program(program int) (*Preset, bool) {
	for i := range b {
		if b[i].Program == program && program != NoProgram {
			return &b[i], true
		}
	}
	return nil, false
}

// Equal reports whether two banks hold the same presets.
func (b Bank) Equal(other Bank) bool { return slices.Equal(b, other) }
