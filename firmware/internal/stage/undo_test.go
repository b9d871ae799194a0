package stage

import "testing"

func TestUndoBringsBackDroppedEditsOnce(t *testing.T) {
	s, _ := gig(t, "default")
	if s.play(t, "pc1 pc30"); s.Undo() == nil {
		t.Error("there was something to undo before any edit")
	}
	s.play(t, "scene.2 wah.q=9 input.gain_db=5 pc1 pc2")
	if err := s.Undo(); err != nil {
		t.Fatal(err)
	}
	if got := s.play(t, "", "wah.q", "input.gain_db"); got != "9 5" || s.Preset.Name != "Big song" || s.Scene() != "Chorus" || !s.Modified() {
		t.Errorf("%s in %s of %s, modified %v", got, s.Scene(), s.Preset.Name, s.Modified())
	}
	if got := s.play(t, "scene.1", "wah.q", "input.gain_db"); got != "9 0" || s.Undo() == nil {
		t.Errorf("the first scene has %s, or the undo came twice", got)
	}
}
