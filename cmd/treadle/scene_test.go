package main

import (
	"strings"
	"testing"

	"treadle/firmware/remote"
)

// step is a command, and what it must print or be refused with.
type step struct {
	args          []string
	says, refusal string
}

func (r *rig) follow(steps []step) {
	r.t.Helper()
	for _, s := range steps {
		if s.refusal != "" {
			r.refuses(1, s.refusal, s.args...)
		} else if got := r.run(s.args...); !strings.Contains(got, s.says) {
			r.t.Errorf("%q printed\n%s\nwant\n%s", s.args, got, s.says)
		}
	}
}

func typed(line string) []string { return strings.Split(line, "|") }

func TestScenesAreMadeAndSaved(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.start("--board", "virtual")
	r.follow([]step{
		{args: typed("scene|load|1"), refusal: "has no scenes"},
		{args: typed("scene|add|Verse")},
		{args: typed("scene|add|verse"), refusal: "already a scene"},
		{args: typed("scene|add|Solo <1>"), says: `made scene 2, "Solo <1>"`},
		{args: typed("scene|set|output.level_db=3|wah.q")},
		{args: typed("scene|set|wah.mix=0.5|wah.q=99"), refusal: "out of range"},
		{args: typed("scene|set|bypass=true"), refusal: "belongs to the performance"},
		{args: typed("set|wah.q=9|wah.curve=2")},
		{args: typed("stomp|wah.enabled")},
		{args: typed("scene|send|--scene|1|channel=2 cc=20 value=127")},
		{args: typed("preset|send|program=x"), refusal: "is not a message"},
		{args: typed("preset|send|channel = 2, program = 14")},
		{args: typed("scene|add|Spare")},
		{args: typed("scene|unset|wah.enabled")},
		{args: typed("scene|move|Spare|1")},
		{args: typed("scene|rename|1|Intro")},
		{args: typed("scene|list"), says: "* 1  Intro\n       output.level_db=3\n       wah.q=9\n  2  Verse\n"},
		{args: typed("scene|delete|intro")},
		{args: typed("scene|load|Coda"), refusal: "it has Verse, Solo <1>"},
		{args: typed("scene|load|2")},
		{args: typed("preset|save|Big|--program|1|--bank|2")},
		{args: typed("preset|show|Big"), says: "format = 2\nname = \"Big\"\nbank = 2\nprogram = 1\nsend = [{ channel = 2, program = 14 }]\n"},
		{args: typed("preset|list"), says: "2:1  user     Big"},
	})
	if s := r.await("the save", playing); s.Modified || s.Scene != "Solo <1>" {
		t.Errorf("after the save it is in %q, and modified is %v", s.Scene, s.Modified)
	}
	r.run("preset", "load", "v847")
	r.midi(0xB0, 0, 2, 0xC0, 1)
	r.await("the bank's preset", func(s remote.Status) bool { return s.Scene == "Verse" && len(s.Scenes) == 2 })
	r.follow([]step{
		{args: typed("get|wah.curve"), says: "2"},
		{args: typed("get|wah.q"), says: "4"},
		{args: typed("preset|save")},
		{args: typed("preset|program|Big|5"), says: `program 5 of bank 2 loads "Big"`},
		{args: typed("preset|load|2:5"), says: `loaded "Big"`},
		{args: typed("preset|show|Big"), says: `[[scene]]
name = "Verse"
send = [{ channel = 2, cc = 20, value = 127 }]

[[scene]]
name = "Solo <1>"
set = { "output.level_db" = 3, "wah.enabled" = false, "wah.q" = 9 }`},
	})
}
