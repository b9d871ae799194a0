package deploy

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// facts is what pi/survey.sh found. A check that failed leaves no entry.
type facts map[string]string

func (l *link) survey(ctx context.Context) (facts, error) {
	pi := facts{}
	script := bytes.NewReader(slices.Concat(piFile("slots.sh"), piFile("survey.sh")))
	status, err := l.run(ctx, "sh -s", script, func(line string) {
		// Anything else is a greeting from the login shell.
		_, fact, _ := strings.Cut(line, "treadle-fact ")
		name, coded, ok := strings.Cut(fact, " ")
		if value, err := base64.StdEncoding.DecodeString(coded); ok && err == nil {
			pi[name] = string(value)
		}
	})
	switch {
	case err != nil:
		return nil, err
	case status == statusSSH:
		return nil, fmt.Errorf("cannot log in to %s; check that the Pi is on, with SSH enabled, and that 'ssh %[1]s' works", l.Host)
	case !pi.has("end"):
		return nil, fmt.Errorf("%s gave no Linux shell; it must run Raspberry Pi OS or Debian", l.Host)
	}
	return pi, nil
}

func (f facts) has(name string) bool {
	_, ok := f[name]
	return ok
}

func (f facts) words(name string) []string { return strings.Fields(f[name]) }

// last returns a fact's last word, such as the number in "glibc 2.36".
func (f facts) last(name string) string {
	words := f.words(name)
	if len(words) == 0 {
		return ""
	}
	return words[len(words)-1]
}

// readOnly reports whether writes to a mount would fail, or vanish at power-off.
func (f facts) readOnly(mount string) bool {
	words := f.words(mount)
	return len(words) == 2 && (words[0] == "overlay" || slices.Contains(strings.Split(words[1], ","), "ro"))
}

func (f facts) describe() string {
	var parts []string
	for _, part := range []string{f["model"], f.last("arch")} {
		if part != "" {
			parts = append(parts, part)
		}
	}
	switch {
	case f.has("good-version"):
		parts = append(parts, "Treadle "+f.last("good-version"))
	case f.has("good"):
		parts = append(parts, "a Treadle that does not run")
	default:
		parts = append(parts, "not flashed before")
	}
	return strings.Join(parts, ", ")
}

// suitable says why this machine cannot be flashed at all.
func (f facts) suitable() error {
	var major, minor int
	_, _ = fmt.Sscanf(f.last("libc"), "%d.%d", &major, &minor) // no glibc counts as too old
	switch arch := f.last("arch"); {
	case arch == "" || !f.has("systemd"):
		return errors.New("this system lacks dpkg or systemd; write Raspberry Pi OS Lite to the SD card")
	case machines[arch] == 0:
		return fmt.Errorf("there is no Treadle for %s; write Raspberry Pi OS Lite to the SD card", arch)
	case strings.HasPrefix(f.last("machine"), "armv6"):
		return errors.New("this Pi's ARMv6 processor is too old; Treadle needs a Zero 2 W, 3, 4 or 5")
	case major < 2 || major == 2 && minor < 34:
		return errors.New("this system is too old; write Raspberry Pi OS Lite (Bookworm or later) to the SD card")
	case f.has("packaged"):
		return errors.New("this Pi has Treadle from a .deb; update it with apt, or run 'sudo apt purge treadle' there, which keeps the presets, and flash again")
	case f.has("busy"):
		return errors.New("the Pi is still finishing an earlier flash; try again in a minute")
	}
	return nil
}

// silence returns why the pedal is not playing, if it runs and the login may ask it.
func (f facts) silence() string {
	var status struct{ State, Reason string }
	if json.Unmarshal([]byte(f["status"]), &status) != nil || status.State == "playing" {
		return ""
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return -1
		}
		return r
	}, status.Reason)
}

// hasRoom refuses a release that would fill the SD card, where presets are saved too.
func (f facts) hasRoom(size int64) error {
	const mebibyte = 1 << 20
	// The upload and the installed copy lie side by side for a while.
	need := 2*size + 16*mebibyte
	if kib, err := strconv.ParseInt(f.last("free-kib"), 10, 64); err == nil && kib*1024 < need {
		return fmt.Errorf("the Pi has %d MiB free and the release needs %d MiB; make room and flash again", kib/1024, need/mebibyte+1)
	}
	return nil
}
