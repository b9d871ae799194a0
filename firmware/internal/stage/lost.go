package stage

import (
	"fmt"
	"math"
	"slices"
	"time"

	"treadle/firmware/internal/controls"
	"treadle/firmware/internal/params"
	"treadle/midi"
)

const (
	// A controller that is back within patience has only been replugged.
	patience = 3 * time.Second
	easeFor  = time.Second
	// Under quietGain, which is quietDB, the guitar is as good as silent on a stage.
	quietGain, quietDB = 0.1, -20.0
)

var (
	// silencers are the targets with which a controller can leave the pedal silent.
	silencers = [...]string{"position", controls.Tuner, "output.level_db", "input.gain_db"}
	levels    = silencers[2:]
	assigns   = []string{"assign1", "assign2", "assign3", "assign4"}
)

// lostPorts knows which port last worked each of the silencers, and whether it has gone.
type lostPorts struct {
	grips   [len(silencers)]grip
	warning string
}

type grip struct {
	port    uint8 // 0 for anything else
	gone    bool
	unbound bool // the port may be there, but its control no longer does this
	since   time.Duration
	rescued bool
	began   time.Duration // the easing,
	from    float64       // and where
}

// moved is told of a change by anyone, who then has the say.
func (l *lostPorts) moved(target string) { l.worked(target, 0) }

// forgetLevels is told that a preset or a scene has set them.
func (l *lostPorts) forgetLevels() {
	for _, name := range levels {
		l.moved(name)
	}
}

func (l *lostPorts) worked(target string, port uint8) {
	for i, name := range silencers {
		if name == target {
			l.grips[i] = grip{port: port}
		}
	}
}

func (l *lostPorts) hear(e midi.Event, now time.Duration) {
	for i := range l.grips {
		g, gone := &l.grips[i], e.Kind == midi.Lost
		// Anything else from the port shows that it is back.
		if g.port == e.Port && g.port != 0 && g.gone != gone && !g.unbound {
			g.gone, g.since = gone, now
		}
	}
}

// Rebind changes the bindings. A control that they drop is as good as unplugged.
func (s *Stage) Rebind(next controls.Map, now time.Duration) {
	for i, name := range silencers {
		dropped := slices.ContainsFunc(s.Controls.Bindings, func(old controls.Binding) bool {
			return old.Name == name && !slices.ContainsFunc(next.Bindings, func(b controls.Binding) bool { return b.Name == name && b.Control == old.Control })
		})
		if g := &s.lost.grips[i]; dropped && g.port != 0 && !g.gone {
			g.gone, g.unbound, g.since = true, true, now
		}
	}
	s.Controls = next
}

// rescue undoes a silence whose controller has gone. It looks at every tick, since
// a treadle that was lost at the heel of a wah is silent only once the mode changes.
func (s *Stage) rescue(now time.Duration) {
	s.lost.warning = ""
	for i, name := range silencers {
		g := s.lost.grips[i]
		if !g.rescued && (!g.gone || now-g.since < patience || !s.silencedBy(name)) {
			continue
		}
		if name == controls.Tuner {
			s.tune(false)
			g.rescued = true
		} else {
			s.ease(name, &g, now)
		}
		if s.lost.grips[i] = g; g.unbound {
			s.lost.warning = "the controls were changed while a pedal had the sound off, so the sound is back up; 'treadle monitor' shows what it sends"
		} else if g.gone {
			s.lost.warning = "a MIDI controller was lost while it had the sound off, so the sound is back up; check its cable or battery"
		}
	}
}

func (s *Stage) silencedBy(name string) bool {
	switch name {
	case controls.Tuner:
		return s.Tuning
	case "position":
		if s.Settings.Mode != params.Volume {
			return slices.ContainsFunc(assigns, func(assign string) bool { return s.holdsLevelDown(assign, s.Settings.Position) })
		}
		floor := s.number("volume.floor")
		return floor+(1-floor)*math.Pow(s.Settings.Position, s.number("volume.exponent")) < quietGain
	}
	return s.number(name) < min(quietDB, s.saved(name))
}

// holdsLevelDown reports whether an assign makes a volume pedal of the treadle, that is as good as off at a position.
func (s *Stage) holdsLevelDown(assign string, position float64) bool {
	heel, toe := s.number(assign+".heel"), s.number(assign+".toe")
	return slices.Contains(levels, s.value(assign+".target").(string)) && s.value(assign+".source") == "pedal" &&
		heel+position*(toe-heel) < min(quietDB, toe)
}

// heelWarning is for a level that stands at its assign's heel because the treadle is the volume.
func (s *Stage) heelWarning() string {
	for _, assign := range assigns {
		if s.Settings.Mode == params.Volume && s.placed && s.holdsLevelDown(assign, 0) {
			return fmt.Sprintf("in volume mode %s holds %s at its heel, %g dB, whatever the treadle does; stomp back to wah mode",
				assign, s.value(assign+".target"), s.number(assign+".heel"))
		}
	}
	return ""
}

// ease takes the treadle to the toe, or a level to what the preset has for it.
func (s *Stage) ease(name string, g *grip, now time.Duration) {
	to := 1.0
	if name != "position" {
		to = s.saved(name)
	}
	if !g.rescued {
		g.rescued, g.began, g.from = true, now, s.number(name)
	}
	if g.from == to {
		return
	}
	value := g.from + (to-g.from)*float64(now-g.began)/float64(easeFor)
	if now-g.began >= easeFor {
		value, g.from = to, to
	}
	p, _ := params.Find(name)
	s.Set(p, value, now)
}

func (s *Stage) value(name string) any {
	p, _ := params.Find(name)
	return p.Get(&s.Settings)
}

func (s *Stage) number(name string) float64 { return s.value(name).(float64) }

// saved is a number as the preset has it in this scene, without any edit.
func (s *Stage) saved(name string) float64 {
	p, _ := params.Find(name)
	return p.Get(&params.Settings{Preset: s.Preset.In(s.scene)}).(float64)
}
