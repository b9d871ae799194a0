package health

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"treadle/board"
)

func TestADeclaredScreenIsChecked(t *testing.T) {
	drawing := files{"proc/70/comm": "treadle\n", "proc/70/cmdline": "treadle\x00screen\x00"}
	for _, c := range []struct {
		chip    string
		machine files
		probe   error
		want    string
	}{
		{"", nil, errors.New("it must not be asked"), ""},
		{"ssd1306", drawing, nil, "ok an SSD1306 answers on I2C -> \n"},
		{"ili9341", drawing, nil, "ok the ILI9341's SPI port opens; the chip itself cannot be asked -> \n"},
		{"ssd1306", drawing, errors.New("no screen answers; check its power"), "fail no screen answers -> check its power\n"},
		{"ssd1306", files{"proc/70/comm": "treadle\n", "proc/70/cmdline": "treadle\x00run\x00", "etc/passwd": "treadle:x:900:900\n"}, nil,
			"fail 'treadle screen' is not running, so nothing is drawn -> run: sudo systemctl restart treadle-screen"},
		{"ssd1306", files{"etc/group": "i2c:x:994:\n"}, nil, "warn this user is not in i2c -> run: sudo usermod -aG i2c"},
	} {
		u := healthyPi(t, c.machine)
		u.profile, _ = u.profile.WithScreen(board.ScreenChoice{Chip: c.chip})
		u.probeScreen = func() error { return c.probe }
		got := ""
		for _, f := range u.examine() {
			if f.Topic == "screen" || f.Topic == "groups" && f.Verdict != Good {
				got += fmt.Sprintf("%s %s -> %s\n", f.Verdict, f.Says, f.Mend)
			}
		}
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s: found\n%swant %s", c.chip, got, c.want)
		}
	}
}
