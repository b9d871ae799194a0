package knobs

import (
	"fmt"

	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/socket"
	"treadle/firmware/internal/stage"
	"treadle/firmware/remote"
)

var sceneEdits = map[string]func(*draft, remote.Request) (said string, err error){
	"scene.add":    (*draft).add,
	"scene.rename": (*draft).rename,
	"scene.move":   (*draft).move,
	"scene.delete": (*draft).remove,
	"scene.set":    (*draft).set,
	"scene.unset":  (*draft).unset,
	"scene.send":   (*draft).sceneSend,
	"preset.send":  (*draft).presetSend,
}

func registerScenes(table *socket.Table, l *loop.Loop) {
	table.Answer("scene.list", func(remote.Request) (any, error) { return loop.Ask(l, listScenes) })
	table.Answer("scene.load", func(r remote.Request) (any, error) {
		return loop.Ask(l, func(s *stage.Stage) (string, error) {
			i, err := new(s.Sound()).FindScene(r.Name)
			if err == nil {
				s.PlayScene(i)
			}
			return fmt.Sprintf(`in scene "%s"`, s.Scene()), err
		})
	})
	for op, edit := range sceneEdits {
		table.Answer(op, func(r remote.Request) (any, error) {
			return loop.Ask(l, func(s *stage.Stage) (string, error) {
				d := draft{s.Sound(), s.SceneIndex()}
				said, err := edit(&d, r)
				if err == nil {
					s.Redraft(d.Preset, d.playing)
				}
				return said, err
			})
		})
	}
}

func listScenes(s *stage.Stage) (remote.Scenes, error) {
	sound := s.Sound()
	all := remote.Scenes{Preset: sound.Name, Send: presets.SendTexts(sound.Send), Playing: s.SceneIndex(), Scenes: []remote.Scene{}}
	for _, scene := range sound.Scenes {
		row := remote.Scene{Name: scene.Name, Set: map[string]any{}, Send: presets.SendTexts(scene.Send)}
		for _, c := range scene.Set {
			row.Set[c.Param.Name] = c.Value
		}
		all.Scenes = append(all.Scenes, row)
	}
	return all, nil
}
