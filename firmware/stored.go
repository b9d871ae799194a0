package firmware

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"time"

	"treadle/dsp/voice"
	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/stage"
	"treadle/firmware/internal/words"
	"treadle/firmware/settings"
)

// The state folder's files, beside presets/.
const (
	stateFile       = "state.toml"
	controlsFile    = "controls.toml"
	calibrationFile = "calibration.toml"
)

// settleFor spares the SD card a write for each preset that is stepped past.
const settleFor = 400 * time.Millisecond

// place is what the pedal boots into. It never holds the position: a pedal
// switched off at the heel must not come back silent.
type place struct {
	Preset string `toml:"preset"`
	Mode   string `toml:"mode"`
}

func parsePlace(path string, data []byte) (p place, err error) {
	err = settings.Decode(path, data, &p, func() error {
		if p.Mode = words.Fold(p.Mode); p.Mode != "" && p.Mode != params.Wah && p.Mode != params.Volume {
			return words.AtKey("mode", fmt.Errorf("mode %q is neither wah nor volume", words.Clip(p.Mode)))
		}
		return nil
	})
	return p, err
}

func parseCalibration(path string, data []byte) (stage.Calibration, error) {
	var file struct {
		Jacks []struct {
			Name string  `toml:"name"`
			Heel float64 `toml:"heel"`
			Toe  float64 `toml:"toe"`
		} `toml:"jack"`
		Voice []struct {
			Descriptor string  `toml:"descriptor"`
			Closed     float64 `toml:"closed"`
			Open       float64 `toml:"open"`
		} `toml:"voice"`
	}
	c := stage.Calibration{Jacks: map[string]controls.Ends{}, Voice: map[string]voice.Range{}}
	return c, settings.Decode(path, data, &file, func() error {
		for i, jack := range file.Jacks {
			if jack.Heel == jack.Toe {
				return words.AtKey(fmt.Sprint("jack.", i), fmt.Errorf("heel and toe are both %g; run 'treadle calibrate'", jack.Heel))
			}
			c.Jacks[jack.Name] = controls.Ends{Heel: jack.Heel, Toe: jack.Toe}
		}
		for i, row := range file.Voice {
			if row.Closed == row.Open {
				return words.AtKey(fmt.Sprint("voice.", i), fmt.Errorf("closed and open are both %g; run 'treadle calibrate voice'", row.Open))
			}
			c.Voice[words.Fold(row.Descriptor)] = voice.Range{Closed: row.Closed, Open: row.Open}
		}
		return nil
	})
}

func calibrationTOML(c stage.Calibration) []byte {
	out := bytes.NewBufferString("format = 1\n")
	for _, name := range slices.Sorted(maps.Keys(c.Jacks)) {
		fmt.Fprintf(out, "\n[[jack]]\nname = %s\nheel = %g\ntoe = %g\n", words.Quote(name), c.Jacks[name].Heel, c.Jacks[name].Toe)
	}
	for _, name := range slices.Sorted(maps.Keys(c.Voice)) {
		fmt.Fprintf(out, "\n[[voice]]\ndescriptor = %s\nclosed = %g\nopen = %g\n", words.Quote(name), c.Voice[name].Closed, c.Voice[name].Open)
	}
	return out.Bytes()
}

// save writes a file of the state folder, which mends whatever was wrong with it.
func (p *Pedal) save(name string, data []byte) error {
	p.saving.Lock()
	defer p.saving.Unlock()
	err := p.folder.Save(name, data)
	if err == nil {
		p.notices.set(name)
	}
	return err
}

// chore is a save that the control goroutine wants and must not wait for.
type chore struct {
	place  place
	preset *presets.Preset // or else the place
}

func (p *Pedal) doChores() {
	for c := range p.chores {
		if c.preset != nil {
			if _, err := p.savePreset(*c.preset, nil); err != nil {
				p.notices.once(err.Error())
			}
			continue
		}
		if c.place.Preset == "" {
			c.place.Preset = p.remembered.Preset
		}
		if c.place == p.remembered {
			continue
		}
		text := fmt.Appendf(nil, "format = 1\npreset = %s\nmode = %s\n", words.Quote(c.place.Preset), words.Quote(c.place.Mode))
		if err := p.save(stateFile, text); err != nil {
			p.notices.set(stateFile, err.Error())
		} else {
			p.remembered = c.place
		}
	}
}

// currentPlace leaves the preset empty if it came from a file that the next boot will not have.
func (p *Pedal) currentPlace() place {
	now := place{Mode: p.stage.Settings.Mode}
	if name := p.stage.Preset.Name; name == p.place.Preset || p.stage.Bank.Index(name) >= 0 {
		now.Preset = name
	}
	return now
}

func (p *Pedal) rememberPlace(now time.Duration) {
	if current := p.currentPlace(); current != p.place {
		p.place, p.placeSince = current, now
	}
	if p.placeSince != 0 && now-p.placeSince >= settleFor {
		select {
		case p.chores <- chore{place: p.place}:
			p.placeSince = 0
		default: // the disk is slow; the next tick tries again
		}
	}
}

// saveUnderfoot is the save action: the sound replaces the preset that is loaded.
func (p *Pedal) saveUnderfoot() {
	preset, err := p.sound("")
	if err != nil {
		p.notices.once(err.Error())
		return
	}
	select {
	case p.chores <- chore{preset: &preset}:
	default:
		p.notices.once("a save was not made, because the disk is still busy with earlier ones")
	}
}
