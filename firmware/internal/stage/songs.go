package stage

import (
	"fmt"
	"time"

	"treadle/firmware/internal/setlists"
)

// setPlace is where the player is in a setlist.
type setPlace struct {
	list *setlists.Setlist // nil for none
	song int
}

// Setlist is the list in use, or nil, and the place in it, from 0. The list must not be changed.
func (s *Stage) Setlist() (list *setlists.Setlist, song int) { return s.set.list, s.set.song }

// Song is the setlist's name and the song's title, or empty.
func (s *Stage) Song() (setlist, title string) {
	if s.set.list == nil {
		return "", ""
	}
	if len(s.set.list.Songs) == 0 {
		return s.set.list.Name, ""
	}
	return s.set.list.Name, s.set.list.Songs[s.set.song].Title
}

// Follow takes a setlist, or nil for none, and a place in it. The sound stays as it is.
func (s *Stage) Follow(list *setlists.Setlist, song int) {
	s.set = setPlace{list: list}
	s.revision++
	if list != nil {
		s.set.song = max(min(song, len(list.Songs)-1), 0)
	}
}

// songWarning names what the song wants and the shelf lacks.
func (s *Stage) songWarning() string {
	if s.set.list == nil || len(s.set.list.Songs) == 0 {
		return ""
	}
	song := s.set.list.Songs[s.set.song]
	i := s.Bank.Index(song.Preset)
	if i < 0 {
		return fmt.Sprintf("the song %q wants the preset %q, which is missing, so the sound stays as it was; import it, or change the setlist", song.Title, song.Preset)
	}
	if _, err := s.Bank[i].FindScene(song.Scene); song.Scene != "" && err != nil {
		return fmt.Sprintf("the song %q cannot start in its scene: %v", song.Title, err)
	}
	return ""
}

// PlaySong loads a song's preset, scene and tempo. A place beyond either end is ignored.
func (s *Stage) PlaySong(place int, now time.Duration) {
	if s.set.list == nil || place < 0 || place >= len(s.set.list.Songs) {
		return
	}
	s.Follow(s.set.list, place)
	song := s.set.list.Songs[place]
	s.reportf("song %s", song.Title)
	if song.Tempo != 0 && !s.beat.clock.Runs(now) {
		s.setTempo(song.Tempo, now)
	}
	if i := s.Bank.Index(song.Preset); i >= 0 {
		scene, _ := s.Bank[i].FindScene(song.Scene) // or else the first
		s.load(s.Bank[i], scene)
	}
}
