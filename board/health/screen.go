package health

import (
	"fmt"
	"slices"
	"strings"
)

// screen checks a real one, if the unit has one: its bus, and that something draws on it.
func (u unit) screen() []Finding {
	const topic = "screen"
	wired := u.profile.ScreenWiring()
	if wired.None() || wired.Virtual {
		return nil
	}
	found := good(topic, "an SSD1306 answers on I2C")
	if err := u.probeScreen(); err != nil {
		cause, mend, _ := strings.Cut(err.Error(), "; ")
		found = Finding{topic, Broken, cause, mend}
	} else if wired.UsesSPI() {
		found = good(topic, "the ILI9341's SPI port opens; the chip itself cannot be asked")
	}
	drawing := slices.ContainsFunc(u.running("treadle"), func(pid int) bool {
		words := strings.Split(read(u.root, fmt.Sprintf("proc/%d/cmdline", pid)), "\x00")
		return len(words) > 1 && words[1] == "screen"
	})
	if drawing {
		return []Finding{found}
	}
	mend := "start it beside the pedal, with the same --board"
	if u.record("etc/passwd", serviceUser) != nil {
		mend = "run: sudo systemctl restart treadle-screen; if it stops again, 'journalctl -u treadle-screen' says why"
	}
	return []Finding{found, {topic, Broken, "'treadle screen' is not running, so nothing is drawn", mend}}
}
