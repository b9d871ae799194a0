package place

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"treadle/firmware/internal/setlists"
	"treadle/firmware/internal/stage"
	"treadle/firmware/internal/store"
	"treadle/firmware/internal/words"
	"treadle/firmware/settings"
)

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

// readSong finds the song again, in a setlist that may have been edited since.
func (m *Memory) readSong() {
	song, damage := ReadSong(m.folder)
	if m.remembered.song, m.list = song, nil; damage != "" {
		m.notices.Once(damage)
		m.remembered.song.Place = -1 // so that it is written afresh
	}
	if song.Setlist == "" {
		return
	}
	list, err := setlists.Binder{Folder: m.folder}.Named(song.Setlist)
	if err != nil {
		m.notices.Once(fmt.Sprintf("the last setlist, %q, is gone", song.Setlist))
		return
	}
	m.list, m.last.song.Place = &list, list.Find(song.Title, song.Place)
	m.last.Preset = cmp.Or(song.Preset, m.last.Preset)
}

// resumeSong starts the song again, or takes only its tempo if another preset is loaded.
func (m *Memory) resumeSong(s *stage.Stage, now time.Duration) {
	if s.Follow(m.list, m.last.song.Place); m.list == nil || len(m.list.Songs) == 0 {
		return
	}
	song := m.list.Songs[m.last.song.Place]
	if i := s.Bank.Index(song.Preset); i >= 0 && s.Bank[i].Equal(&s.Preset) {
		s.PlaySong(m.last.song.Place, now)
	} else {
		s.Tempo = cmp.Or(song.Tempo, s.Tempo)
	}
}
