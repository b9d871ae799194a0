package firmware

import (
	"cmp"
	"encoding/json"
	"fmt"

	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/store"
	"treadle/firmware/remote"
)

// Shelf answers a preset operation other than load and save straight from a
// state folder, as a running pedal would over its socket.
func Shelf(state string, r remote.Request) (result json.RawMessage, warnings []string, err error) {
	op, ok := shelfOps[r.Op]
	if !ok {
		return nil, nil, fmt.Errorf("%s needs a running pedal", r.Op)
	}
	shelf := presets.Shelf{Folder: store.Open(state)}
	bank, warnings := shelf.Read()
	answer, err := op(shelf, bank, r)
	if err == nil {
		result, err = json.Marshal(answer)
	}
	return result, warnings, err
}

// shelfOps are the preset operations that do not touch the sound.
var shelfOps = map[string]func(presets.Shelf, presets.Bank, remote.Request) (any, error){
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

// restock reads the shelf and hands it to the control goroutine. saving is held.
func (p *Pedal) restock(then func(presets.Bank)) presets.Bank {
	bank, warnings := p.shelf.Read()
	p.notices.set("presets", warnings...)
	p.do(func() {
		if !bank.Equal(p.stage.Bank) {
			p.stage.Bank = bank
			p.revision++
		}
		if then != nil {
			then(bank)
		}
	})
	return bank
}

func (p *Pedal) shelve(r remote.Request) (any, error) {
	p.saving.Lock()
	defer p.saving.Unlock()
	result, err := shelfOps[r.Op](p.shelf, p.restock(nil), r)
	if err != nil || r.Op == "preset.list" || r.Op == "preset.show" {
		return result, err
	}
	p.restock(func(bank presets.Bank) {
		name := p.stage.Preset.Name
		if r.Op == "preset.rename" && presets.SameName(r.Name, name) {
			name = r.To
		}
		// What is playing goes on playing, and now differs from its file or not.
		if i := bank.Index(name); i >= 0 {
			p.stage.Preset = bank[i]
		}
	})
	return result, nil
}

func (p *Pedal) loadPreset(name string) (any, error) {
	p.saving.Lock()
	defer p.saving.Unlock()
	preset, err := p.restock(nil).Pick(name)
	if err == nil {
		p.do(func() { p.stage.Load(preset) })
	}
	return fmt.Sprintf(`loaded "%s"`, preset.Name), err
}

// sound is what is playing, to be saved under a name or, with none, its own. It
// belongs to the control goroutine.
func (p *Pedal) sound(name string) (presets.Preset, error) {
	s := p.stage
	if i := s.Bank.Index(s.Preset.Name); name == "" && i >= 0 && s.Bank[i].IsUsers() && !s.Preset.IsUsers() {
		return presets.Preset{}, fmt.Errorf("this sound is not your preset %q, which it would replace; save it by name", s.Preset.Name)
	}
	return presets.Preset{Name: cmp.Or(name, s.Preset.Name), Values: s.Settings.Preset}, nil
}

// savePreset stores a sound. With no program given, it keeps that of the preset it replaces.
func (p *Pedal) savePreset(preset presets.Preset, program *int) (any, error) {
	p.saving.Lock()
	defer p.saving.Unlock()
	preset.Program = presets.NoProgram
	if program != nil {
		preset.Program = *program
	} else if old, err := p.restock(nil).Named(preset.Name); err == nil {
		preset.Program = old.Program
	}
	if err := p.shelf.Save(preset.Name, preset); err != nil {
		return nil, err
	}
	p.restock(func(bank presets.Bank) {
		// A slow disk leaves time to step to another preset, which must keep its own name.
		playing := p.stage.Settings.Preset == preset.Values || presets.SameName(p.stage.Preset.Name, preset.Name)
		if i := bank.Index(preset.Name); i >= 0 && playing {
			p.stage.Preset = bank[i]
		}
		p.announce("pedal", "saved "+preset.Name)
	})
	return fmt.Sprintf(`saved "%s"`, preset.Name), nil
}
