// Package knobs lets a client read and work the stage as a hand or a foot would.
package knobs

import (
	"strings"

	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/socket"
	"treadle/firmware/internal/stage"
	"treadle/firmware/remote"
)

// Register adds values, get, set, stomp and the scene operations.
// checkAction refuses what a footswitch cannot do.
func Register(table *socket.Table, l *loop.Loop, checkAction func(name string) error) {
	registerScenes(table, l)
	table.Answer("values", func(remote.Request) (any, error) { return loop.Ask(l, values) })
	table.Answer("get", func(r remote.Request) (any, error) {
		param, err := params.Find(r.Name)
		if err != nil {
			return nil, err
		}
		return loop.Ask(l, func(s *stage.Stage) (string, error) { return params.Text(param.Get(&s.Settings)), nil })
	})
	table.Answer("set", func(r remote.Request) (any, error) {
		return loop.Ask(l, func(s *stage.Stage) (string, error) { return "", s.Apply(r.Set, l.Now()) })
	})
	table.Answer("stomp", func(r remote.Request) (any, error) {
		if err := checkAction(r.Name); err != nil {
			return nil, err
		}
		target, _ := controls.FindTarget(r.Name)
		return loop.Ask(l, func(s *stage.Stage) (string, error) { s.Stomp(target, l.Now()); return "", nil })
	})
}

func values(s *stage.Stage) (remote.Values, error) {
	v := remote.Values{Values: map[string]any{}, Bound: map[string][]string{}, Preset: s.Preset.Name, Modified: s.Modified()}
	allOn := s.Settings
	switched := map[string]bool{}
	for _, param := range params.Table {
		if strings.HasSuffix(param.Name, ".enabled") {
			param.Set(&allOn, true)
			switched[param.Block()] = true
		}
	}
	for _, param := range params.Table {
		if v.Values[param.Name] = param.Get(&s.Settings); param.Matters(&s.Settings) {
			v.Matter = append(v.Matter, param.Name)
		} else if switched[param.Block()] && param.Matters(&allOn) {
			v.Dormant = append(v.Dormant, param.Name)
		}
	}
	v.Order = s.Settings.Sound.Order()
	for _, b := range s.Controls.Bindings {
		v.Bound[b.Name] = append(v.Bound[b.Name], b.Control.String())
	}
	return v, nil
}
