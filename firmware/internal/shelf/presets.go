package shelf

import (
	"cmp"
	"fmt"
	"strings"

	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/setlists"
	"treadle/firmware/remote"
)

func listPresets(_ presets.Shelf, bank presets.Bank, _ remote.Request) (any, error) {
	rows := make([]remote.Preset, len(bank))
	for i, p := range bank {
		rows[i] = remote.Preset{Name: p.Name, Bank: p.Bank, Source: "factory"}
		if p.IsUsers() {
			rows[i].Source = "user"
		}
		if p.Program != presets.NoProgram {
			rows[i].Program = &p.Program
		}
	}
	return rows, nil
}

func showPreset(_ presets.Shelf, bank presets.Bank, r remote.Request) (any, error) {
	p, err := bank.Named(r.Name)
	if err != nil {
		return nil, err
	}
	return string(p.TOML()), nil
}

func deletePreset(shelf presets.Shelf, _ presets.Bank, r remote.Request) (any, error) {
	said := fmt.Sprintf(`deleted "%s"`, r.Name)
	if songs := (setlists.Binder{Folder: shelf.Folder}).Using(r.Name); songs != nil {
		said += ", which these songs use: " + strings.Join(songs, ", ")
	}
	return said, shelf.Delete(r.Name)
}

func importPreset(shelf presets.Shelf, bank presets.Bank, r remote.Request) (any, error) {
	p, err := presets.Parse(cmp.Or(r.Name, "imported.toml"), r.Data)
	if err != nil {
		return nil, err
	}
	p.Name = cmp.Or(r.To, p.Name)
	if old, err := bank.Named(p.Name); err == nil {
		if old.IsUsers() && !r.Replace && !old.SoundsLike(&p) {
			return nil, fmt.Errorf("there is already a different preset %q; import with --replace, or under another --name", old.Name)
		}
		if p.Program == presets.NoProgram {
			p.Slot = old.Slot
		}
	}
	said := fmt.Sprintf(`imported "%s"`, p.Name)
	if holder, taken := bank.At(p.Slot); taken && !presets.SameName(holder.Name, p.Name) {
		said += fmt.Sprintf(` without its program, since %d already loads "%s"`, p.Program, holder.Name)
		p.Slot = presets.NoSlot
	}
	return said, shelf.Save(p.Name, p)
}

func renamePreset(shelf presets.Shelf, bank presets.Bank, r remote.Request) (any, error) {
	p, err := bank.Named(r.Name)
	if err != nil {
		return nil, err
	}
	if !p.IsUsers() {
		return nil, fmt.Errorf("%q is a factory preset and keeps its name; load it and save it under another", p.Name)
	}
	old := p.Name
	p.Name = r.To
	if err := shelf.Save(old, p); err != nil {
		return nil, err
	}
	said := fmt.Sprintf(`renamed "%s" to "%s"`, old, r.To)
	if err := (setlists.Binder{Folder: shelf.Folder}).Repoint(old, strings.TrimSpace(r.To)); err != nil {
		return nil, fmt.Errorf("%s, but not in every song: %w", said, err)
	}
	return said, nil
}

func programPreset(shelf presets.Shelf, bank presets.Bank, r remote.Request) (any, error) {
	p, err := bank.Named(r.Name)
	if err != nil {
		return nil, err
	}
	r.Program = cmp.Or(r.Program, new(presets.NoProgram))
	if p.Slot = asked(p.Slot, r); p.Slot == presets.NoSlot {
		return fmt.Sprintf(`no program loads "%s"`, p.Name), shelf.Save(p.Name, p)
	}
	return fmt.Sprintf(`%s loads "%s"`, p.Slot, p.Name), shelf.Save(p.Name, p)
}

// asked is a slot with whichever of its program and bank a request gives.
func asked(slot presets.Slot, r remote.Request) presets.Slot {
	if r.Program != nil {
		if slot.Program = *r.Program; slot.Program == presets.NoProgram {
			slot = presets.NoSlot
		}
	}
	if r.Bank != nil {
		slot.Bank = *r.Bank
	}
	return slot
}
