package alsa

import (
	"fmt"
	"slices"
	"strings"
)

// ID names the control to amixer.
func (c Control) ID() string { return fmt.Sprintf("'%s',%d", c.Name, c.Index) }

// Output is true for a control that the pedal's sound passes on its way out.
func (c Control) Output() bool {
	before := []string{"Master", "Master Front", "Master Mono", "Playback", "PCM", "Digital", "DAC"}
	return (c.Socket() || slices.Contains(before, c.Name)) && (c.Playback.HasVolume || c.Playback.HasSwitch)
}

// Socket is true for an output that is one of perhaps several side by side.
func (c Control) Socket() bool {
	return slices.Contains([]string{"Front", "Line Out", "Headphone", "Speaker"}, c.Name)
}

// Unity is what amixer must be told for an output to pass sound unchanged; nil if
// nothing. It never turns one down: some cards call their very lowest step 0 dB.
func (c Control) Unity() (words []string) {
	switch f := c.Playback; {
	case !f.HasVolume || f.Percent == 100:
	case f.HasDB && f.DB < 0:
		words = []string{"0dB"}
	case !f.HasDB || f.Percent == 0:
		words = []string{"100%"}
	}
	if c.Playback.Off {
		words = append(words, "unmute")
	}
	if words == nil {
		return nil
	}
	return append([]string{"playback"}, words...)
}

// Hush is what amixer must be told to close a path that Monitors.
func (c Control) Hush() []string {
	switch {
	case c.Choice != "":
		return []string{"Off"}
	case c.Playback.HasSwitch:
		return []string{"playback", "mute"}
	}
	return []string{"playback", "0%"}
}

// Monitors is true for a control that is passing an input straight to the output.
func (c Control) Monitors() bool {
	if strings.Contains(c.Name, "Direct Monitor") {
		return c.Playback.HasSwitch && !c.Playback.Off || c.Choice != "" && !strings.EqualFold(c.Choice, "off")
	}
	inputs := []string{"Mic", "Line", "Line In", "Aux", "Sidetone"}
	return slices.Contains(inputs, c.Name) && !c.Shared && c.Playback.HasVolume && !c.Playback.Silent()
}

// Silent is true for a fader that is switched off or all the way down.
func (f Fader) Silent() bool { return f.Off || f.HasVolume && f.Percent == 0 }

func (f Fader) String() string {
	switch {
	case f.Off:
		return "off"
	case f.HasDB && f.DB > -200:
		return fmt.Sprintf("%g dB", f.DB)
	case f.HasVolume:
		return fmt.Sprintf("%d%%", f.Percent)
	}
	return "on"
}
