package pedalboard

import (
	"math"
	"math/cmplx"
	"slices"

	"treadle/dsp/internal/block"
	"treadle/dsp/internal/blocks/volume"
	"treadle/dsp/internal/blocks/wah"
)

var wahSection, volumeSection = sectionOf(wah.Type), sectionOf(volume.Type)

// Snapshot is a chain at one moment. Taking one is cheap; its methods are not,
// and belong to another thread.
type Snapshot struct {
	In, Out  float32 // peaks since the last snapshot; 1 is full scale
	Sweep    float64 // 0 to 1: the wah's, or the mod block's when there is no wah
	Volume   float64 // the volume pedal's gain
	Envelope float64 // the detector's level, when it moves something
	Heard    float64 // how far the wah is in, 0 to 1

	rate     float64
	settings *Settings
	turned   [assignCount]*Param
	turnedTo [assignCount]float64
	lights   [blockCount]Light
}

// Light is what a block is doing.
type Light struct {
	On      bool    // it is in the path
	Ringing bool    // it is off, but its tail is still heard
	Value   float32 // its own meter, such as a gain reduction in dB or the place in a loop
	State   string  // its own word, such as "recording"
}

// Snapshot reads the chain and restarts its peak meters.
func (c *Chain) Snapshot(s *Snapshot) {
	if !c.begun {
		c.begin()
	}
	s.In, s.Out = c.peakIn.Value(), c.peakOut.Value()
	c.peakIn, c.peakOut = 0, 0
	s.rate, s.settings, s.turned, s.turnedTo = c.rate, c.patch.settings, c.turns.params, c.turns.values
	s.Sweep, s.Envelope, s.Heard = c.motion.Sweeps[block.Pedal], c.motion.Envelope(), 0
	for i := blockCount - 1; i >= 0; i-- {
		if source := c.patch.sources[i]; source != block.Still {
			s.Sweep = c.motion.Sweeps[source]
		}
		if s.lights[i] = (Light{}); c.slots[i].Awake() {
			in, ringing := c.slots[i].Light()
			meter := c.slots[i].Meter()
			if s.lights[i] = (Light{in > 0.5, ringing, meter.Value, meter.State}); i == wahSection {
				s.Heard = in * c.engaged.Ahead(0)
			}
		}
	}
	if c.run.Frame == 0 { // the block learns of the treadle with its first frame
		cue := c.motion.Placed()
		s.lights[volumeSection].Value = float32(volume.Gain(s.playing(volumeSection), &cue))
	}
	s.Volume = float64(s.lights[volumeSection].Value)
}

func blockNamed(name string) int {
	return slices.IndexFunc(sections[:blockCount], func(t *block.Type) bool { return t.Name == name })
}

// Light is what the block of this name is doing.
func (s *Snapshot) Light(name string) Light {
	if i := blockNamed(name); i >= 0 {
		return s.lights[i]
	}
	return Light{}
}

// Assigned calls each with every parameter that an assign is moving, and where it has it.
func (s *Snapshot) Assigned(each func(param string, value float64)) {
	for i, p := range s.turned {
		if p != nil {
			each(p.Name, s.turnedTo[i])
		}
	}
}

// playing is a block's settings, as the assigns have them.
func (s *Snapshot) playing(section int) block.Settings {
	settings := s.settings.of[section]
	for i, p := range s.turned {
		if p != nil && p.section == section {
			settings = sections[section].With(settings, p.knob, s.turnedTo[i])
		}
	}
	return settings
}

// Hz is the wah's frequency.
func (s *Snapshot) Hz() float64 {
	if s.settings == nil {
		return 0
	}
	return wah.Hz(s.playing(wahSection), s.rate, s.Sweep)
}

// Curve is a block's gain in dB at each frequency, or nil if it is out or has no curve.
func (s *Snapshot) Curve(name string) func(hz float64) float64 {
	i, heard := blockNamed(name), 1.0
	if i == wahSection {
		heard = s.Heard
	}
	if i < 0 || heard == 0 || i != wahSection && !s.lights[i].On {
		return nil
	}
	transfer := sections[i].Curve(s.playing(i), s.rate, s.Sweep)
	if transfer == nil {
		return nil
	}
	return func(hz float64) float64 {
		return 20 * math.Log10(max(cmplx.Abs(complex(1-heard, 0)+complex(heard, 0)*transfer(hz)), 1e-6))
	}
}

// Response is the wah's gain in dB at a frequency. It is 0 while the wah is out. For many
// frequencies, Curve is quicker.
func (s *Snapshot) Response(hz float64) float64 {
	if curve := s.Curve("wah"); curve != nil {
		return curve(hz)
	}
	return 0
}
