package audio

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"treadle/board/internal/alsa"
)

const mixerLimit = 10 * time.Second

// setMixer returns a warning for each level that it could not set.
func setMixer(ctx context.Context, run alsa.Mixer, card int, levels []Level) (warnings []string) {
	if card < 0 && len(levels) > 0 {
		return []string{"the board profile's mixer levels were not set, because the device is not an ALSA card; set them in its own mixer"}
	}
	ctx, cancel := context.WithTimeout(ctx, mixerLimit)
	defer cancel()
	for _, level := range levels {
		err := write(ctx, run, card, append([]string{"sset", level.Control}, mixerWords(level.Value)...)...)
		// Cards' manuals often give the driver's name for a control, not alsamixer's.
		raw := level.Control
		if !strings.Contains(raw, "=") {
			raw = "name='" + raw + "'"
		}
		if err != nil && write(ctx, run, card, "cset", raw, level.Value) != nil {
			warnings = append(warnings, fmt.Sprintf("mixer control %q was not set to %q: %v; 'amixer -c %d' lists the controls",
				level.Control, level.Value, err, card))
		}
	}
	return warnings
}

// setUnity undoes what the system does to a card that it has not met: outputs at
// -20 dB or 75%, and "Capture" at +12 dB. It leaves alone the controls that the
// profile sets, and any other input gain, which is the player's to choose.
func setUnity(ctx context.Context, run alsa.Mixer, card int, profile []Level) (warnings []string) {
	ctx, cancel := context.WithTimeout(ctx, mixerLimit)
	defer cancel()
	// Without amixer there is no alsactl either, and nothing has been turned down.
	controls, _ := run.Controls(ctx, card)
	for _, control := range controls {
		words := unity(control)
		if words == nil || slices.ContainsFunc(profile, func(l Level) bool { return l.mayBe(control) }) {
			continue
		}
		if err := write(ctx, run, card, append([]string{"sset", control.ID()}, words...)...); err != nil {
			warnings = append(warnings, fmt.Sprintf("mixer control %q was not set to unity: %v; 'treadle doctor' shows the mixer", control.Name, err))
		}
	}
	return warnings
}

// unity is what to tell a control, if anything.
func unity(c alsa.Control) []string {
	switch {
	case c.Output():
		return c.Unity()
	case c.Name == "Capture" && c.Capture.DB == 12:
		return []string{"capture", "0dB"}
	}
	return nil
}

// mayBe is true if the level names the control in any of amixer's ways, or goes
// by a number, which could be any control's.
func (l Level) mayBe(c alsa.Control) bool {
	return strings.Contains(l.Control, "numid=") || strings.Contains(l.Control, c.Name)
}

func write(ctx context.Context, run alsa.Mixer, card int, command ...string) error {
	// After "--", a value such as -6dB is not taken for an option.
	_, err := run(ctx, append([]string{"-q", "-c", strconv.Itoa(card), "--"}, command...)...)
	return err
}

// mixerWords splits "80% unmute" but not the name of a choice, such as "Line In".
func mixerWords(value string) []string {
	words := strings.Fields(value)
	if len(words) > 1 && !unicode.IsLetter(rune(words[0][0])) {
		return words
	}
	return []string{value}
}
