package health

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"treadle/board/internal/alsa"
)

// levels shows a card's mixer, and names what in it silences the guitar or
// carries it past the pedal.
func (u unit) levels(card alsa.Card) []Finding {
	const topic = "mixer"
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	controls, err := u.mixer.Controls(ctx, card.Number)
	switch missing := errors.Is(err, alsa.ErrNoAmixer); {
	case missing && len(u.profile.Audio.Mixer) > 0:
		return []Finding{{topic, Broken, "the profile sets mixer levels, but amixer is missing", "run: sudo apt install alsa-utils"}}
	case missing:
		return []Finding{{topic, Doubtful, "amixer is missing, so the card's levels can be neither read nor set", "run: sudo apt install alsa-utils"}}
	case err != nil:
		return []Finding{{topic, Doubtful, "the card's levels cannot be read: " + err.Error(), "try again with sudo"}}
	}

	// One silent socket of several may be one that is not in use.
	severity := func(heard func(alsa.Control) bool) Verdict {
		if slices.ContainsFunc(controls, heard) {
			return Doubtful
		}
		return Broken
	}
	mend := func(c alsa.Control, words ...string) string {
		name := strings.ReplaceAll(c.Name, "'", `'\''`) // it is the card's text, bound for a shell
		return fmt.Sprintf("run: amixer -c %d sset '%s',%d %s && sudo alsactl store", card.Number, name, c.Index, strings.Join(words, " "))
	}
	var shown []string
	var faults []Finding
	for _, c := range controls {
		if c.Output() {
			shown = append(shown, fmt.Sprintf("%s %v", c.Name, c.Playback))
		}
		if c.Capture.HasVolume {
			shown = append(shown, fmt.Sprintf("%s in %v", c.Name, c.Capture))
		}
		switch {
		case c.Output() && c.Playback.Silent():
			verdict := severity(func(o alsa.Control) bool { return c.Socket() && o.Socket() && !o.Playback.Silent() })
			faults = append(faults, Finding{topic, verdict, "the output " + c.Name + " is muted", mend(c, c.Unity()...)})
		case c.Capture.Off && c.Capture.HasVolume:
			verdict := severity(func(o alsa.Control) bool { return o.Capture.HasVolume && !o.Capture.Off })
			faults = append(faults, Finding{topic, verdict, "the input " + c.Name + " is muted", mend(c, "cap")})
		case c.Monitors():
			faults = append(faults, Finding{topic, Doubtful,
				c.Name + " is a direct-monitor path: it mixes the dry guitar into the pedal's sound", mend(c, c.Hush()...)})
		}
	}
	if len(shown) == 0 {
		shown = []string{"the card has no levels to set"}
	}
	return append([]Finding{good(topic, strings.Join(shown, ", "))}, faults...)
}
