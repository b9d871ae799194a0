// Package setlists reads, writes and keeps the lists of songs that a player steps through.
package setlists

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/words"
	"treadle/firmware/settings"
)

// mostSongs keeps a saved list well within what the settings reader takes.
const mostSongs = 500

// Setlist is songs in the order of a gig. Copies share Songs, which is never changed in place.
type Setlist struct {
	Name  string `toml:"name"`
	Songs []Song `toml:"song"`
	file  string // in the state folder
}

// Song is a sound to start a song with.
type Song struct {
	Title  string  `toml:"title"`
	Preset string  `toml:"preset"`
	Scene  string  `toml:"scene"` // empty for the first
	Tempo  float64 `toml:"tempo"` // 0 leaves it as it is
}

// Parse reads a setlist file. One with no name is named after the file.
func Parse(path string, data []byte) (l Setlist, err error) {
	err = settings.Decode(path, data, &l, func() (err error) {
		l, err = Checked(cmp.Or(l.Name, presets.Stem(path)), l.Songs)
		return err
	})
	return l, err
}

// Checked makes a setlist. A song with no title takes its preset's name.
func Checked(name string, songs []Song) (l Setlist, err error) {
	if l.Name, err = presets.CleanName("setlist", name); err != nil {
		return l, words.AtKey("name", err)
	}
	if len(songs) > mostSongs {
		return l, fmt.Errorf("a setlist has at most %d songs; split it in two", mostSongs)
	}
	l.Songs = slices.Clone(songs)
	for i := range l.Songs {
		if key, err := l.Songs[i].clean(); err != nil {
			return l, words.AtKey(fmt.Sprintf("song.%d.%s", i, key), fmt.Errorf("song %d: %w", i+1, err))
		}
	}
	return l, nil
}

func (s *Song) clean() (key string, err error) {
	if strings.TrimSpace(s.Preset) == "" {
		return "preset", errors.New(`it needs a preset, such as preset = "v847"`)
	}
	if s.Preset, err = presets.CleanName("preset", s.Preset); err != nil {
		return "preset", err
	}
	if s.Title, err = presets.CleanName("song", cmp.Or(strings.TrimSpace(s.Title), s.Preset)); err != nil {
		return "title", err
	}
	if s.Scene = strings.TrimSpace(s.Scene); s.Scene != "" {
		if s.Scene, err = presets.CleanName("scene", s.Scene); err != nil {
			return "scene", err
		}
	}
	if s.Tempo != 0 && !(s.Tempo >= controls.SlowestBPM && s.Tempo <= controls.FastestBPM) {
		return "tempo", fmt.Errorf("tempo %g is out of range; it takes %d to %d", s.Tempo, controls.SlowestBPM, controls.FastestBPM)
	}
	return "", nil
}

// TOML writes the setlist as a file.
func (l *Setlist) TOML() []byte {
	var out bytes.Buffer
	fmt.Fprintf(&out, "format = 1\nname = %s\n", words.Quote(l.Name))
	for _, song := range l.Songs {
		fmt.Fprintf(&out, "\n[[song]]\ntitle = %s\npreset = %s\n", words.Quote(song.Title), words.Quote(song.Preset))
		if song.Scene != "" {
			fmt.Fprintf(&out, "scene = %s\n", words.Quote(song.Scene))
		}
		if song.Tempo != 0 {
			fmt.Fprintf(&out, "tempo = %s\n", params.Text(song.Tempo))
		}
	}
	return out.Bytes()
}

// Equal reports whether two setlists have the same name and songs.
func (l *Setlist) Equal(other *Setlist) bool {
	return l.Name == other.Name && slices.Equal(l.Songs, other.Songs)
}

// Find returns where a song is now that was at a place before the list was edited:
// the nearest of that title, or else whatever has taken its place.
func (l *Setlist) Find(title string, place int) int {
	for away := range len(l.Songs) + place + 1 {
		for _, i := range []int{place + away, place - away} {
			if i >= 0 && i < len(l.Songs) && l.Songs[i].Title == title {
				return i
			}
		}
	}
	return max(min(place, len(l.Songs)-1), 0)
}
