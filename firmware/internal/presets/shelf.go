package presets

import (
	"fmt"

	"treadle/firmware/internal/store"
)

const dir = "presets"

// Shelf is the user's presets over the factory's. A user preset hides the
// factory one of the same name, and takes over a factory program. Every method
// reads the folder afresh, so files can be dropped in or edited at any time.
type Shelf struct{ Folder *store.Folder }

// Read returns every preset, and what was wrong with any file.
func (s Shelf) Read() (bank Bank, warnings []string) {
	files, err := s.Folder.List(dir)
	if err != nil {
		warnings = append(warnings, "cannot read the user presets: "+err.Error())
	}
	for _, file := range files {
		p, found, warning := store.Load(s.Folder, file, Parse)
		if warning != "" {
			warnings = append(warnings, warning)
		}
		if !found {
			continue
		}
		p.file = file
		if i := bank.Index(p.Name); i >= 0 {
			warnings = append(warnings, fmt.Sprintf("%s is passed over: %s is also named %q", s.Folder.Path(file), bank[i].file, p.Name))
			continue
		}
		if holder, taken := bank.At(p.Slot); taken {
			warnings = append(warnings, fmt.Sprintf("presets %q and %q both have %s; it loads the first", holder.Name, p.Name, p.Slot))
			p.Slot = NoSlot
		}
		bank = append(bank, p)
	}
	for _, p := range Factory() {
		if _, taken := bank.At(p.Slot); taken {
			p.Slot = NoSlot
		}
		if bank.Index(p.Name) < 0 {
			bank = append(bank, p)
		}
	}
	bank.sort()
	return bank, warnings
}

// Save stores p in place of the user preset named old, if there is one. To save
// under a new name and keep the old preset, pass the new name as old.
func (s Shelf) Save(old string, p Preset) (err error) {
	if p.Name, err = CleanName("preset", p.Name); err != nil {
		return err
	}
	if err := p.checkSlot(); err != nil {
		return err
	}
	bank, _ := s.Read()
	p.file = ""
	for _, other := range bank {
		switch {
		case !other.IsUsers():
		case SameName(other.Name, old):
			p.file = other.file
		case SameName(other.Name, p.Name):
			return fmt.Errorf("there is already a preset %q; delete it or choose another name", other.Name)
		case other.Slot == p.Slot && p.Program != NoProgram:
			return fmt.Errorf("%s already loads %q; choose another number", p.Slot, other.Name)
		}
	}
	if p.file == "" {
		p.file = FreeFile(s.Folder, dir, p.Name)
	}
	return s.Folder.Save(p.file, p.TOML())
}

// Delete removes a user preset.
func (s Shelf) Delete(name string) error {
	bank, _ := s.Read()
	p, err := bank.Named(name)
	if err != nil {
		return err
	}
	if !p.IsUsers() {
		return fmt.Errorf("%q is a factory preset and cannot be deleted", p.Name)
	}
	return s.Folder.Delete(p.file)
}
