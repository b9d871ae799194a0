package health

import (
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
)

// serviceUser runs the pedal on a flashed unit.
const serviceUser = "treadle"

// groups checks the service's user where there is one, and otherwise this user.
func (u unit) groups() Finding {
	const topic = "groups"
	service := u.record("etc/passwd", serviceUser) != nil
	if !service && u.uid == 0 {
		return good(topic, "root needs none")
	}
	screen := u.profile.ScreenWiring()
	needs := map[string]bool{
		"audio": !u.profile.Virtual || u.profile.Audio.Device != "", "dialout": u.profile.MIDI.UART != "" && !u.profile.Virtual,
		"gpio": u.profile.UsesGPIO() || screen.UsesGPIO(), "spi": u.profile.UsesSPI() || screen.UsesSPI(), "i2c": screen.UsesI2C(),
	}
	var has, lacks []string
	for _, name := range []string{"audio", "gpio", "spi", "i2c", "dialout"} {
		group := u.record("etc/group", name) // name, password, number, members
		if !needs[name] || len(group) < 4 {
			continue
		}
		gid, _ := strconv.Atoi(group[2])
		if service && slices.Contains(strings.Split(group[3], ","), serviceUser) || !service && slices.Contains(u.gids, gid) {
			has = append(has, name)
		} else {
			lacks = append(lacks, name)
		}
	}
	who, login, then := "this user", "$USER", "log in again"
	if service {
		who, login, then = "the service's user", serviceUser, "restart the pedal"
	}
	switch {
	case len(lacks) > 0:
		// Not broken: a desktop lends its devices to whoever sits at it.
		return Finding{topic, Doubtful, who + " is not in " + strings.Join(lacks, ", "),
			fmt.Sprintf("run: sudo usermod -aG %s %s, and %s", strings.Join(lacks, ","), login, then)}
	case len(has) == 0:
		return good(topic, "none is needed")
	}
	return good(topic, who+" is in "+strings.Join(has, ", "))
}

// record finds a line of /etc/passwd or /etc/group by name.
func (u unit) record(file, name string) []string {
	for line := range strings.Lines(read(u.root, file)) {
		if fields := strings.Split(strings.TrimSpace(line), ":"); fields[0] == name {
			return fields
		}
	}
	return nil
}

// limits checks the service's limits where it runs, as they are not a login's.
func (u unit) limits() []Finding {
	who, canRaise, canLock := "this user", u.canRaise, u.canLock
	mend := func(limit, _ string) string {
		return fmt.Sprintf("run: echo '@audio - %s' | sudo tee -a /etc/security/limits.d/treadle.conf, and log in again", limit)
	}
	for _, pid := range u.running("treadle") {
		if !strings.HasSuffix(read(u.root, fmt.Sprintf("proc/%d/cgroup", pid)), "/treadle.service") {
			continue
		}
		who = "the service"
		canRaise = u.softLimit(pid, "Max realtime priority") != "0"
		canLock = u.softLimit(pid, "Max locked memory") == "unlimited"
		mend = func(_, setting string) string {
			return fmt.Sprintf("set %s with 'sudo systemctl edit treadle', and restart the pedal", setting)
		}
	}
	findings := []Finding{good("real time", who+" may have real-time priority"), good("memory", who+" may lock memory")}
	if !canRaise {
		findings[0] = Finding{"real time", Doubtful, who + " may not have real-time priority, so any busy program can cause dropouts",
			mend("rtprio 95", "LimitRTPRIO=95")}
	}
	if !canLock {
		findings[1] = Finding{"memory", Doubtful, who + " may not lock memory, so the pedal can be paged out",
			mend("memlock unlimited", "LimitMEMLOCK=infinity")}
	}
	return findings
}

func (u unit) softLimit(pid int, name string) string {
	_, rest, _ := strings.Cut(read(u.root, fmt.Sprintf("proc/%d/limits", pid)), name)
	soft, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
	return soft
}

// running lists the processes of a program.
func (u unit) running(program string) (pids []int) {
	for _, file := range glob(u.root, "proc/[0-9]*/comm") {
		if pid, err := strconv.Atoi(path.Base(path.Dir(file))); err == nil && read(u.root, file) == program {
			pids = append(pids, pid)
		}
	}
	return pids
}
