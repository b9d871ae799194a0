// Package health finds what keeps a unit from playing well: a slow governor,
// a weak supply or heat while it plays, and on request everything else, with
// the mend for each.
package health

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
)

// Warnings has a line for each of the governor, the supply and the heat that is
// wrong now. A fault is always worded the same. It reads a few small files; the
// kernel shows a dip in the supply for 2 s, so call it at least that often.
func Warnings() []string { return warnings(os.DirFS("/")) }

func warnings(root fs.FS) (lines []string) {
	for _, f := range vitals(root) {
		if f.Verdict != Good {
			lines = append(lines, f.Says+"; "+f.Mend)
		}
	}
	return lines
}

func vitals(root fs.FS) []Finding {
	flags, known := firmwareFlags(root)
	return []Finding{governor(root), supply(root, flags, known), heat(root, flags)}
}

func governor(root fs.FS) Finding {
	const topic, files = "governor", "sys/devices/system/cpu/cpufreq/policy*/scaling_governor"
	found := good(topic, "this machine has none to set")
	for _, file := range glob(root, files) {
		switch name := read(root, file); name {
		case "": // its cores are switched off
		case "performance":
			found = good(topic, name)
		default:
			return Finding{topic, Doubtful, fmt.Sprintf("the CPU governor is %s, which slows the processor between buffers", name),
				"run: echo performance | sudo tee /" + files}
		}
	}
	return found
}

// Bits of the Raspberry Pi firmware's flags, as "vcgencmd get_throttled" prints them.
const (
	undervoltage    = 1 << 0
	softHeatLimit   = 1 << 3
	hadUndervoltage = 1 << 16
)

func firmwareFlags(root fs.FS) (flags uint64, known bool) {
	// The firmware's place in the tree differs between models and kernels. Newer ones
	// deprecate the file, and show the supply through the rpi_volt hwmon.
	for _, file := range append(glob(root, "sys/devices/platform/soc*/*firmware/get_throttled"), glob(root, "sys/devices/platform/*firmware/get_throttled")...) {
		if flags, err := strconv.ParseUint(strings.TrimPrefix(read(root, file), "0x"), 16, 32); err == nil {
			return flags, true
		}
	}
	return 0, false
}

func supply(root fs.FS, flags uint64, known bool) Finding {
	low := flags&(undervoltage|hadUndervoltage) != 0
	for _, file := range glob(root, "sys/class/hwmon/hwmon*/name") {
		if read(root, file) == "rpi_volt" {
			known = true
			low = low || read(root, path.Join(path.Dir(file), "in0_lcrit_alarm")) == "1"
		}
	}
	switch {
	case low:
		return Finding{"power", Doubtful, "undervoltage: the supply has dipped, which slows the processor and can drop USB devices",
			"use the official supply and a short, thick cable, or a powered hub for the sound card"}
	case known:
		return good("power", "no undervoltage")
	}
	return good("power", "this machine does not report its supply")
}

func heat(root fs.FS, flags uint64) Finding {
	const throttlesAt = 80_000 // thousandths of a degree Celsius
	hottest, known := 0, false
	for _, file := range glob(root, "sys/class/thermal/thermal_zone*/type") {
		// A laptop's zones have other names, and run this hot by design.
		if kind := strings.ReplaceAll(read(root, file), "_", "-"); kind != "cpu-thermal" && kind != "soc-thermal" {
			continue
		}
		if t, err := strconv.Atoi(read(root, path.Join(path.Dir(file), "temp"))); err == nil {
			hottest, known = max(hottest, t), true
		}
	}
	switch {
	case hottest >= throttlesAt || flags&softHeatLimit != 0:
		return Finding{"heat", Doubtful, "the processor is hot enough to slow itself down", "give it a heat sink, or the case some air"}
	case known:
		return good("heat", fmt.Sprintf("%d °C", hottest/1000))
	}
	return good("heat", "this machine has no Pi's sensor")
}

// read takes a file that is missing or unreadable as empty.
func read(root fs.FS, name string) string {
	text, _ := fs.ReadFile(root, name)
	return strings.TrimSpace(string(text))
}

func glob(root fs.FS, pattern string) []string {
	names, _ := fs.Glob(root, pattern) // only a malformed pattern fails
	return names
}
