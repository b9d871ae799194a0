package place

import (
	"errors"
	"fmt"
	"io/fs"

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

// Song is a place in a setlist. The zero Song is none.
type Song struct {
	Setlist string `toml:"setlist"`
	Place   int    `toml:"song"` // from 0, and in the file from 1
	Title   string `toml:"title"`
	// Preset repeats the state file's, so that a power cut between the two saves cannot part a song from its sound.
	Preset string `toml:"preset"`
}

// ReadSong returns the stored song, and what was wrong with its file.
func ReadSong(folder *store.Folder) (song Song, damage string) {
	song, _, damage = store.Load(folder, songFile, func(path string, data []byte) (s Song, err error) {
		err = settings.Decode(path, data, &s, nil)
		s.Place = max(s.Place-1, 0)
		return s, err
	})
	return song, damage
}

// Save stores the song for the next start.
func (s Song) Save(folder *store.Folder) error {
	if s.Setlist != "" {
		return folder.Save(songFile, fmt.Appendf(nil, "format = 1\nsetlist = %s\nsong = %d\ntitle = %s\npreset = %s\n",
			words.Quote(s.Setlist), s.Place+1, words.Quote(s.Title), words.Quote(s.Preset)))
	}
	if err := folder.Delete(songFile); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
