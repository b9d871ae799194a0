package audio

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// mixerProgram runs amixer with the arguments as they are: no shell sees them.
type mixerProgram func(ctx context.Context, args ...string) error

func amixer(ctx context.Context, args ...string) error {
	cmd := exec.CommandContext(ctx, "amixer", args...)
	cmd.WaitDelay = time.Second
	said, err := cmd.CombinedOutput()
	if errors.Is(err, exec.ErrNotFound) {
		return errors.New("amixer is missing (sudo apt install alsa-utils)")
	}
	if line, _, _ := strings.Cut(strings.TrimSpace(string(said)), "\n"); err != nil && line != "" {
		return errors.New(strings.TrimPrefix(line, "amixer: "))
	}
	return err
}

// setMixer returns a warning for each level that it could not set.
func setMixer(ctx context.Context, run mixerProgram, card int, levels []Level) (warnings []string) {
	if card < 0 && len(levels) > 0 {
		return []string{"the board profile's mixer levels were not set, because the device is not an ALSA card; set them in its own mixer"}
	}
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	for _, level := range levels {
		// After "--", a value such as -6dB is not taken for an option.
		common := []string{"-q", "-c", strconv.Itoa(card), "--"}
		err := run(ctx, append(append(common, "sset", level.Control), mixerWords(level.Value)...)...)
		// Cards' manuals often give the driver's name for a control, not alsamixer's.
		raw := level.Control
		if !strings.Contains(raw, "=") {
			raw = "name='" + raw + "'"
		}
		if err != nil && run(ctx, append(common, "cset", raw, level.Value)...) != nil {
			warnings = append(warnings, fmt.Sprintf("mixer control %q was not set to %q: %v; 'amixer -c %d' lists the controls",
				level.Control, level.Value, err, card))
		}
	}
	return warnings
}

// mixerWords splits "80% unmute" but not the name of a choice, such as "Line In".
func mixerWords(value string) []string {
	words := strings.Fields(value)
	if len(words) > 1 && !unicode.IsLetter(rune(words[0][0])) {
		return words
	}
	return []string{value}
}
