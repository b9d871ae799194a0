package firmware

import (
	"errors"
	"fmt"
	"strings"

	"treadle/firmware/internal/config"
	"treadle/firmware/internal/store"
)

// StoredConfig returns the unit's settings in a state folder, by their dotted keys.
// "controls" is always there, and names the map in use.
func StoredConfig(state string) (values map[string]string, warning string) {
	return config.Read(store.Open(state))
}

// StoreConfig is [Pedal.Configure] for a state folder that no pedal is using.
func StoreConfig(state string, changes map[string]string) (said string, err error) {
	folder, err := claimIdle(state)
	if err != nil {
		return "", err
	}
	defer folder.Release()
	return config.Change(folder, changes)
}

// claimIdle takes a state folder for a change that a running pedal would not notice.
func claimIdle(state string) (*store.Folder, error) {
	folder := store.Open(state)
	if err := folder.Claim(); errors.Is(err, store.ErrTaken) {
		return nil, fmt.Errorf("a pedal is running on %s; name its --socket instead of --state", state)
	} else if err != nil {
		return nil, fmt.Errorf("nothing can be saved in %s: %w", state, err)
	}
	return folder, nil
}

// Config is [StoredConfig] for the pedal's own folder. Damage becomes one of its warnings.
func (p *Pedal) Config() map[string]string {
	defer p.folder.Hold()()
	values, warning := config.Read(p.folder)
	p.notices.Set(config.File, warning)
	return values
}

// Configure stores settings; an empty value removes its key. It checks only "controls",
// which it also puts to work. said is what the player should know, if anything.
func (p *Pedal) Configure(changes map[string]string) (said string, err error) {
	defer p.folder.Hold()()
	said, err = config.Change(p.folder, changes)
	_, warning := config.Read(p.folder)
	p.notices.Set(config.File, warning)
	if _, asked := changes[config.Controls]; !asked {
		return said, err
	}
	p.teacher.Reload()
	if err == nil && p.options.Controls != "" {
		said = strings.TrimSuffix("the map is stored, but --controls beats it; start without that flag; "+said, "; ")
	}
	return said, err
}

// ControlMaps names what the setting "controls" may be.
func (p *Pedal) ControlMaps() []string {
	defer p.folder.Hold()()
	return config.Maps(p.folder)
}

// Restored gets a value after a restore, when [Pedal.Config] may have changed.
func (p *Pedal) Restored() <-chan struct{} { return p.restored }
