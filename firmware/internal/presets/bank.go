package presets

import (
	"cmp"
	"embed"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"treadle/firmware/internal/words"
)

// Bank is presets in the order that the footswitches step through: by bank and program,
// then those with none by name, and last the factory's that never had one, so that an update
// puts nothing between a player's own. A bank is never changed once made.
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
		p.extra = p.Program == NoProgram
		bank = append(bank, p)
	}
	bank.sort()
	return bank
})

func (b Bank) sort() {
	last := func(p *Preset) int {
		if p.extra && !p.IsUsers() {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(b, func(x, y Preset) int {
		return cmp.Or(cmp.Compare(x.order(), y.order()), cmp.Compare(last(&x), last(&y)),
			strings.Compare(words.Fold(x.Name), words.Fold(y.Name)))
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

// Pick finds a preset by name, or else by its slot, as 20 or 2:20.
func (b Bank) Pick(nameOrSlot string) (Preset, error) {
	if slot, ok := parseSlot(nameOrSlot); ok && b.Index(nameOrSlot) < 0 {
		if p, ok := b.At(slot); ok {
			return *p, nil
		}
	}
	return b.Named(nameOrSlot)
}

// At finds the preset in a slot.
func (b Bank) At(slot Slot) (*Preset, bool) {
	for i := range b {
		if b[i].Slot == slot && slot.Program != NoProgram {
			return &b[i], true
		}
	}
	return nil, false
}

// Selected finds the preset that a Program Change loads after Bank Select. Makers put
// the bank's number in either half, and a bank that has no presets counts as bank 0.
func (b Bank) Selected(coarse, fine, program int) (*Preset, bool) {
	for _, bank := range []int{fine, coarse} {
		for i := range b {
			if bank != 0 && b[i].Bank == bank {
				return b.At(Slot{bank, program})
			}
		}
	}
	return b.At(Slot{0, program})
}

// Equal reports whether two banks hold the same presets.
func (b Bank) Equal(other Bank) bool {
	return slices.EqualFunc(b, other, func(x, y Preset) bool { return x.Equal(&y) })
}
