package main

import (
	"strings"
	"testing"

	"treadle/firmware/remote"
)

func (r *rig) awaitSong(setlist, song, preset string, tempo float64) {
	r.t.Helper()
	r.await("the song "+song, func(s remote.Status) bool {
		return s.Setlist == setlist && s.Song == song && s.Preset == preset && s.Tempo == tempo
	})
}

func TestASetIsMadeAndOutlivesAPowerCut(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.write("big.toml", "name = 'Big'\n[[scene]]\n[[scene]]\nname = 'Solo'")
	r.write("other.toml", "name = 'friday'\n[[song]]\npreset = 'gone'")
	r.follow([]step{
		{args: typed("preset|import|big.toml")},
		{args: typed("setlist|new|Friday")},
		{args: typed("setlist|use|Friday"), refusal: "has no songs"},
		{args: typed("setlist|add|Friday|preset=bgi"), refusal: `did you mean "Big"`},
		{args: typed("setlist|add|Friday|preset=big|scene=3"), refusal: "has no scene"},
		{args: typed("setlist|add|Friday|preset=big|tempo=5"), refusal: "it takes 20 to 400"},
		{args: typed("setlist|add|Friday|title=Opener|preset=big|scene=2|tempo=132")},
		{args: typed("setlist|add|Friday|preset=4|tempo=88")},
		{args: typed("setlist|import|other.toml"), refusal: "already a different setlist"},
		{args: typed("setlist|import|other.toml|--name|Sunday"), says: `wants the preset "gone"`},
		{args: typed("setlist|use|friday"), says: "from the next start"},
	})
	r.start("--board", "virtual")
	r.awaitSong("Friday", "Opener", "Big", 132)
	r.follow([]step{
		{args: typed("scene|list"), says: "* 2  Solo"},
		{args: typed("stomp|song.next")},
		{args: typed("setlist|edit|Friday|2|title=Closer")},
		{args: typed("setlist|move|Friday|2|3"), refusal: "it takes 1 to 2"},
		{args: typed("setlist|move|Friday|2|1")},
		{args: typed("setlist|rename|Friday|Tonight")},
		{args: typed("preset|rename|Big|Huge")},
		{args: typed("setlist|list"), says: "Sunday\n   1  gone: gone (missing)\nTonight\n*  1  Closer: auto-wah, at 88\n   2  Opener: Huge, in Solo, at 132"},
		{args: typed("set|tuner.a4_hz=442")},
		{args: typed("preset|load|bass")},
	})
	r.await("the place to be stored", func(remote.Status) bool { return strings.Contains(r.read("state/state.toml"), `"bass"`) })
	r.pullThePlug()
	r.start("--board", "virtual")
	r.awaitSong("Tonight", "Closer", "bass", 88)
	r.follow([]step{
		{args: typed("get|tuner.a4_hz"), says: "442"},
		{args: typed("preset|delete|Huge"), says: `which these songs use: "Opener" in "Tonight"`},
		{args: typed("stomp|preset.next")},
	})
	r.await("a warning", warned(`"Huge"`))
	r.awaitSong("Tonight", "Opener", "bass", 132)
	r.run("setlist", "remove", "Tonight", "2")
	r.awaitSong("Tonight", "Closer", "bass", 132)
	r.run("setlist", "use", "--none")
	r.stop()
	if r.read("state/song.toml") != "" || strings.Contains(r.read("state/state.toml"), "song") {
		t.Errorf("with no setlist it still stores\n%s%s", r.read("state/song.toml"), r.read("state/state.toml"))
	}
}

func TestASongWhoseSceneHasGoneIsNamedBeforeTheGig(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.write("state/presets/big.toml", "name = 'Big'\n[[scene]]\nname = 'Solo'\n")
	r.write("state/setlists/friday.toml", "name = 'Friday'\n[[song]]\ntitle = 'Encore'\npreset = 'Big'\nscene = 'Solo'\n")
	r.start("--board", "virtual", "--preset", "Big")
	r.refuses(1, `no amp "Gone"`, "scene", "set", "amp.model=Gone")
	r.run("scene", "rename", "Solo", "Lead")
	r.run("preset", "load", "bass")
	r.run("preset", "undo")
	if said := r.run("preset", "save"); !strings.Contains(said, `"Encore" in "Friday" wants the scene "Solo"`) {
		t.Errorf("the save says %s", said)
	}
	if said := r.run("setlist", "list"); !strings.Contains(said, "in Solo (missing)") {
		t.Errorf("the list says %s", said)
	}
}
