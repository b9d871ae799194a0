package shelf

import (
	"cmp"
	"fmt"

	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/store"
	"treadle/firmware/remote"
)

// Offline answers a preset operation other than load and save straight from a state folder.
func Offline(folder *store.Folder, r remote.Request) (result any, warnings []string, err error) {
	op, ok := fileOps[r.Op]
	if !ok {
		return nil, nil, fmt.Errorf("%s needs a running pedal", r.Op)
	}
	files := presets.Shelf{Folder: folder}
	bank, warnings := files.Read()
	result, err = op(files, bank, r)
	return result, warnings, err
}

// fileOps are the preset operations that do not touch the sound.
var fileOps = map[string]func(presets.Shelf, presets.Bank, remote.Request) (any, error){
	"preset.list":    listPresets,
	"preset.show":    showPreset,
	"preset.delete":  deletePreset,
	"preset.import":  importPreset,
	"preset.rename":  renamePreset,
	"preset.program": programPreset,
}

func listPresets(_ presets.Shelf, bank presets.Bank, _ remote.Request) (any, error) {
	rows := make([]remote.Preset, len(bank))
	for i, p := range bank {
		rows[i] = remote.Preset{Name: p.Name, Source: "factory"}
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
	return string(p.TOML()), err
}

func deletePreset(shelf presets.Shelf, _ presets.Bank, r remote.Request) (any, error) {
	return fmt.Sprintf(`deleted "%s"`, r.Name), shelf.Delete(r.Name)
}

func importPreset(shelf presets.Shelf, bank presets.Bank, r remote.Request) (any, error) {
	p, err := presets.Parse(cmp.Or(r.Name, "imported.toml"), r.Data)
	if err != nil {
		return nil, err
	}
	p.Name = cmp.Or(r.To, p.Name)
	if old, err := bank.Named(p.Name); err == nil {
		if old.IsUsers() && !r.Replace && old.Values != p.Values {
			return nil, fmt.Errorf("there is already a different preset %q; import with --replace, or under another --name", old.Name)
		}
		if p.Program == presets.NoProgram {
			p.Program = old.Program
		}
	}
	said := fmt.Sprintf(`imported "%s"`, p.Name)
	if holder, taken := bank.Program(p.Program); taken && !presets.SameName(holder.Name, p.Name) {
		said += fmt.Sprintf(` without its program, since %d already loads "%s"`, p.Program, holder.Name)
		p.Program = presets.NoProgram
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
	return fmt.Sprintf(`renamed "%s" to "%s"`, old, r.To), shelf.Save(old, p)
}

func programPreset(shelf presets.Shelf, bank presets.Bank, r remote.Request) (any, error) {
	p, err := bank.Named(r.Name)
	if err != nil {
		return nil, err
	}
	said := fmt.Sprintf(`no program loads "%s"`, p.Name)
	if p.Program = presets.NoProgram; r.Program != nil && *r.Program != presets.NoProgram {
		p.Program = *r.Program
		said = fmt.Sprintf(`program %d loads "%s"`, p.Program, p.Name)
	}
	return said, shelf.Save(p.Name, p)
}
