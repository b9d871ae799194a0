package firmware

import (
	"fmt"
	"time"

	"treadle/firmware/internal/meters"
	"treadle/firmware/internal/params"
	"treadle/firmware/internal/stage"
)

// Lamps is what a pedal with no screen shows.
type Lamps struct {
	Wah, Bypass, Clip, Fault bool
	Tuning, Note             bool
	Cents                    float64
	Switches                 uint32 // bit i is on while Options.Shown[i] is
	Looper                   string // recording, playing, overdubbing or stopped; empty with no loop
}

// CheckSwitch says what is wrong with having an LED show this parameter.
func CheckSwitch(name string) error {
	p, err := params.Find(name)
	if err == nil && (p.IsNumber() || p.Choices != nil) {
		return fmt.Errorf("%s is not a switch, so an LED cannot show it; choose one such as delay.enabled", p.Name)
	}
	return err
}

// lampRow is the switches that LEDs show, with nil for a name that is unknown.
type lampRow []*params.Param

func newLampRow(names []string) (row lampRow) {
	for _, name := range names {
		p, _ := params.Find(name)
		row = append(row, p)
	}
	return row
}

func (row lampRow) read(s *stage.Stage, m *meters.Meters, faulty bool, now time.Duration) Lamps {
	heard := m.Heard()
	lamps := Lamps{
		Wah: s.Settings.Mode == params.Wah && !s.Resting(now), Bypass: s.Settings.Bypass,
		Clip: m.Clipping(now), Fault: faulty,
		Tuning: s.Tuning, Note: heard.Note != "", Cents: heard.Cents,
		Looper: m.Latest.Light("looper").State,
	}
	for i, p := range row {
		if p != nil && p.Get(&s.Settings) == true {
			lamps.Switches |= 1 << i
		}
	}
	return lamps
}
