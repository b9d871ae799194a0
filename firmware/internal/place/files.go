package place

import (
	"fmt"

	"treadle/firmware/internal/params"
	"treadle/firmware/internal/store"
	"treadle/firmware/internal/words"
	"treadle/firmware/settings"
)

// The song and the tuner have files of their own, since the first release refuses a key that it does not know.
const stateFile, songFile, tunerFile = "state.toml", "song.toml", "tuner.toml"

type sound struct {
	Preset string `toml:"preset"`
	Mode   string `toml:"mode"`
}

func parseSound(path string, data []byte) (s sound, err error) {
	err = settings.Decode(path, data, &s, func() error {
		if s.Mode = words.Fold(s.Mode); s.Mode != "" && s.Mode != params.Wah && s.Mode != params.Volume {
			return words.AtKey("mode", fmt.Errorf("mode %q is neither wah nor volume", words.Clip(s.Mode)))
		}
		return nil
	})
	return s, err
}

func (s sound) save(folder *store.Folder) error {
	return folder.Save(stateFile, fmt.Appendf(nil, "format = 1\npreset = %s\nmode = %s\n", words.Quote(s.Preset), words.Quote(s.Mode)))
}

// pitch is the tuner's A, in hertz.
type pitch float64

func readPitch(folder *store.Folder) (a4 pitch, damage string) {
	param, _ := params.Find("tuner.a4_hz")
	hz, found, damage := store.Load(folder, tunerFile, func(path string, data []byte) (hz any, err error) {
		file := struct {
			A4 string `toml:"a4_hz"`
		}{params.Text(param.Default)}
		err = settings.Decode(path, data, &file, func() (err error) {
			hz, err = param.Parse(file.A4)
			return words.AtKey("a4_hz", err)
		})
		return hz, err
	})
	if !found {
		hz = param.Default
	}
	return pitch(hz.(float64)), damage
}

func (p pitch) save(folder *store.Folder) error {
	return folder.Save(tunerFile, fmt.Appendf(nil, "format = 1\na4_hz = %g\n", p))
}
