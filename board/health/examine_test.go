package health

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"treadle/board"
	"treadle/board/audio"
	"treadle/board/internal/alsa"
	"treadle/firmware/settings"
)

const (
	governorFile  = "sys/devices/system/cpu/cpufreq/policy0/scaling_governor"
	throttledFile = "sys/devices/platform/soc/soc:firmware/get_throttled"
	alarmFile     = "sys/class/hwmon/hwmon1/in0_lcrit_alarm"
	heatFile      = "sys/class/thermal/thermal_zone0/temp"
	modelFile     = "sys/firmware/devicetree/base/model"
	statusFile    = "proc/asound/card1/pcm0p/sub0/status"
)

type files map[string]string

// healthyPi is the reference board on a Pi with nothing wrong, but for the
// changes. A file that is changed to "" is missing.
func healthyPi(t *testing.T, changes files) unit {
	t.Helper()
	root := fstest.MapFS{}
	for _, set := range []files{{
		"proc/asound/cards": " 1 [USB            ]: USB-Audio - Scarlett 2i2 USB\n                      Focusrite Scarlett 2i2 USB at usb-1.2\n",
		"proc/asound/pcm":   "01-00: USB Audio : USB Audio : playback 1 : capture 1\n",
		statusFile:          "closed\n",
		"proc/cmdline":      "console=tty1 root=PARTUUID=1234-02 rootwait\n",
		"dev/ttyAMA0":       " ",
		"etc/passwd":        "pi:x:1000:1000::/home/pi:/bin/bash\n",
		"etc/group":         "dialout:x:20:pi\naudio:x:29:pi\nspi:x:989:pi\ngpio:x:993:pi\n",
		governorFile:        "performance\n", throttledFile: "0\n",
		"sys/class/hwmon/hwmon1/name": "rpi_volt\n", alarmFile: "0\n",
		"sys/class/thermal/thermal_zone0/type": "cpu-thermal\n", heatFile: "51600\n",
	}, changes} {
		for name, text := range set {
			if root[name] = (&fstest.MapFile{Data: []byte(text)}); text == "" {
				delete(root, name)
			}
		}
	}
	profile := new(board.Profile)
	text, _ := board.Builtin("reference")
	if err := settings.Decode("reference", text, profile, func() error { return nil }); err != nil {
		t.Fatal(err)
	}
	return unit{
		profile: profile, root: root, uid: 1000, gids: []int{20, 29, 989, 993}, canRaise: true, canLock: true,
		probeADC: func() error { return nil },
		mixer:    showing(strip("PCM", "Front Left: Playback 128 [100%] [0.00dB] [on]")),
		sound: func() ([]audio.Device, error) {
			return []audio.Device{{Name: "Scarlett 2i2 USB: Audio (hw:1,0)", Inputs: 2, Outputs: 2}, {Name: "system", Inputs: 2, Outputs: 2}}, nil
		},
		devices: []board.Device{
			{Kind: "midi", Name: "FBV Express", Path: "/dev/snd/midiC2D0"},
			{Kind: "serial", Name: "ttyAMA0", Path: "/dev/ttyAMA0"},
			{Kind: "gpio", Name: "pinctrl-bcm2711", Path: "/dev/gpiochip0", Header: true},
			{Kind: "spi", Name: "SPI0.0", Path: "/dev/spidev0.0"},
		},
	}
}

func strip(name string, lines ...string) string {
	return "Simple mixer control '" + name + "',0\n  " + strings.Join(lines, "\n  ") + "\n"
}

func showing(strips ...string) alsa.Mixer {
	return func(context.Context, ...string) (string, error) { return strings.Join(strips, ""), nil }
}

func mixing(strips ...string) func(*unit) { return func(u *unit) { u.mixer = showing(strips...) } }

func TestTheDoctorShowsTheMixer(t *testing.T) {
	u := healthyPi(t, nil)
	u.mixer = showing(
		strip("Speaker", "Mono:", "Front Left: Playback 17 [46%] [-20.00dB] [on]", "Front Right: Playback 17 [46%] [-20.00dB] [on]"),
		strip("Mic", "Limits: Playback 0 - 31 Capture 0 - 35", "Mono: Playback 16 [52%] [-7.00dB] [off] Capture 20 [57%] [8.00dB] [on]"),
		strip("Auto Gain Control", "Mono: Playback [on]"))
	if got := u.examine(); !slices.Contains(got, good("mixer", "Speaker -20 dB, Mic in 8 dB")) {
		t.Errorf("got %v", got)
	}
}

func heldBy(program string) files {
	return files{statusFile: "state: RUNNING\nowner_pid   : 640\n", "proc/640/comm": program + "\n"}
}

func without(kind string) func(*unit) {
	return func(u *unit) {
		u.devices = slices.DeleteFunc(u.devices, func(d board.Device) bool { return d.Kind == kind })
	}
}

func TestTheDoctorFindsEachFaultAloneAndGivesItsMend(t *testing.T) {
	service := files{
		"proc/640/comm": "treadle\n", "proc/640/cgroup": "0::/system.slice/treadle.service\n",
		"proc/640/limits": "Max locked memory         8388608              8388608              bytes\nMax realtime priority     95                   95\n",
	}
	for _, c := range []struct {
		story  string
		files  files
		change func(*unit)
		want   string // the one finding that is not good
		mend   string
	}{
		{"nothing is wrong", nil, nil, "", ""},
		{"the pedal is playing", heldBy("treadle"), func(u *unit) { u.sound = nil }, "", ""},
		{"the card is JACK's", nil, func(u *unit) { u.profile.Audio.Device = "system" }, "", ""},
		{"the virtual board on a bare machine", files{"proc/asound/cards": ""}, func(u *unit) { u.profile.Virtual, u.devices, u.gids = true, nil, nil }, "", ""},
		{"root is in no group", nil, func(u *unit) { u.uid, u.gids = 0, nil }, "", ""},
		{"no card", files{"proc/asound/cards": ""}, nil, "fail sound card: no USB sound card", "plug one in"},
		{"another card than the named one", nil, func(u *unit) { u.profile.Audio.Device = "IQaudIO" }, `fail sound card: "IQaudIO"`, "dtoverlay"},
		{"a card with no input", files{"proc/asound/pcm": "01-00: USB Audio : USB Audio : playback 1\n"}, nil, "fail sound card: Scarlett 2i2 USB has no input", "instrument input"},
		{"too few inputs", nil, func(u *unit) { u.profile.Audio.VoiceInput = 3 }, "has no input 3", "voice_input"},
		{"a build with no sound", nil, func(u *unit) {
			u.sound = func() ([]audio.Device, error) { return nil, errors.New("no cgo; rebuild it") }
		}, "fail sound card: no cgo", "rebuild it"},
		{"a sound server holds it", heldBy("pulseaudio"), nil, "fail sound server: pulseaudio (process 640) holds", "systemctl --user stop pulseaudio"},
		{"a sound server may take it", files{"proc/77/comm": "pipewire\n"}, nil, "warn sound server: pipewire (process 77)", "stop pipewire"},
		{"no controller and no treadle", nil, func(u *unit) {
			without("midi")(u)
			u.profile.Jacks, u.profile.MIDI.UART = nil, ""
		}, "warn MIDI: no controller", "plug in"},
		{"the UART is off", files{"dev/ttyAMA0": ""}, nil, "fail MIDI: the DIN socket's port", "treadle flash"},
		{"a console has the UART", files{"proc/cmdline": "console=ttyAMA0,115200 rootwait"}, nil, "fail MIDI: the kernel's console", "cmdline.txt"},
		{"a console has it under its other name", files{"proc/cmdline": "console=ttyS0,115200", "dev/serial0": " "}, func(u *unit) {
			u.profile.MIDI.UART = "/dev/serial0"
			u.devices = append(u.devices, board.Device{Kind: "serial", Name: "ttyS0", Path: "/dev/serial0"})
		}, "fail MIDI: the kernel's console", "cmdline.txt"},
		{"not a Pi", nil, without("gpio"), "fail GPIO: no chip", "--board desktop"},
		{"a forbidden chip", nil, func(u *unit) { u.devices[2] = board.Device{Kind: "gpio", Problem: "denied; join gpio"} }, "denied", "join gpio"},
		{"SPI is off", nil, without("spi"), "fail SPI: SPI0.0 is missing", "dtparam=spi=on"},
		{"the user lacks groups", nil, func(u *unit) { u.gids = []int{29, 20} }, "warn groups: this user is not in gpio, spi", "usermod -aG gpio,spi $USER"},
		{"the service lacks groups", files{"etc/passwd": "treadle:x:990:990::/:/bin/false\n", "etc/group": "audio:x:29:pi,treadle\nspi:x:989:pi\n"}, nil, "user is not in spi", "-aG spi treadle"},
		{"no real time", nil, func(u *unit) { u.canRaise = false }, "warn real time", "rtprio 95"},
		{"no locked memory", nil, func(u *unit) { u.canLock = false }, "warn memory", "memlock unlimited"},
		{"the service's limits count, not the login's", service, func(u *unit) { u.canRaise = false }, "warn memory: the service", "LimitMEMLOCK=infinity"},
		{"the ADC's wire is off", nil, func(u *unit) {
			u.probeADC = func() error { return errors.New("the MCP3008 does not answer; check MISO") }
		}, "fail ADC: the MCP3008 does not answer", "check MISO"},
		{"a Pi 3", files{modelFile: "Raspberry Pi 3 Model B Plus Rev 1.3\x00"}, nil, "warn USB: the USB controller of a Raspberry Pi 3 Model B Plus Rev 1.3 is", "Pi 4"},
		{"a Zero 2 W", files{modelFile: "Raspberry Pi Zero 2 W Rev 1.0\x00"}, nil, "Zero 2 W", "I2S"},
		{"a Pi 4", files{modelFile: "Raspberry Pi 4 Model B Rev 1.5\x00"}, nil, "", ""},
		{"a Pi 3 with a renamed I2S codec", files{
			modelFile: "Raspberry Pi 3 Model B Rev 1.2\x00", "proc/asound/cards": " 1 [Zero           ]: RPi_Codec_Zero - RPi Codec Zero\n   RPi Codec Zero\n",
		}, func(u *unit) { u.profile.Audio.Device = "IQaudIO" }, "", ""},
		{"the output is switched off", nil, mixing(strip("PCM", "Front Left: Playback 108 [84%] [-20.00dB] [on]", "Front Right: Playback 108 [84%] [-20.00dB] [off]")),
			"fail mixer: the output PCM is muted", "amixer -c 1 sset 'PCM',0 playback 0dB unmute"},
		{"one socket of two is turned down", nil, mixing(strip("Speaker", "Mono: Playback 0 [0%]"), strip("Headphone", "Mono: Playback 9 [90%]")),
			"warn mixer: the output Speaker is muted", "'Speaker',0 playback 100%"},
		{"the input is off, under an awkward name", nil, mixing(strip("Joe's; Mic", "Mono: Capture 20 [57%] [8.00dB] [off]")),
			"fail mixer: the input Joe's; Mic is muted", `sset 'Joe'\''s; Mic',0 cap`},
		{"the input is passed to the output", nil, mixing(strip("Mic", "Mono: Playback 16 [52%] [-7.00dB] [on] Capture 20 [57%] [8.00dB] [on]")),
			"warn mixer: Mic is a direct-monitor path", "'Mic',0 playback mute"},
		{"that path is closed", nil, mixing(strip("Mic", "Mono: Playback 16 [52%] [-7.00dB] [off] Capture 20 [57%] [8.00dB] [on]")), "", ""},
		{"a Scarlett's monitor is on", nil, mixing(strip("Direct Monitor", "Items: 'Off' 'Mono' 'Stereo'", "Item0: 'Mono'")), "direct-monitor", "'Direct Monitor',0 Off"},
		{"a codec's input gain is no monitor", nil, mixing(strip("Aux", "Capabilities: volume pswitch", "Front Left: 53 [84%] [0.00dB] Playback [on]")), "", ""},
		{"no amixer", nil, func(u *unit) {
			u.mixer = func(context.Context, ...string) (string, error) { return "", alsa.ErrNoAmixer }
		}, "warn mixer: amixer is missing", "alsa-utils"},
		{"a slow governor", files{governorFile: "ondemand\n"}, nil, "warn governor: the CPU governor is ondemand", "echo performance"},
	} {
		u := healthyPi(t, c.files)
		if c.change != nil {
			c.change(&u)
		}
		var got []string
		for _, f := range u.examine() {
			if f.Verdict != Good {
				got = append(got, string(f.Verdict)+" "+f.Topic+": "+f.Says, f.Mend)
			}
		}
		if c.want == "" && got != nil || c.want != "" && !slices.EqualFunc(got, []string{c.want, c.mend}, strings.Contains) {
			t.Errorf("%s: got %q", c.story, got)
		}
	}
}

func TestWarningsWhilePlaying(t *testing.T) {
	for _, c := range []struct {
		story string
		files files
		want  []string
	}{
		{"all is well", nil, nil},
		{"the supply is low now", files{alarmFile: "1\n"}, []string{"undervoltage"}},
		{"it dipped before the pedal started", files{throttledFile: "50000\n"}, []string{"undervoltage"}},
		{"a Pi 5 says so", files{"sys/devices/platform/soc@107c000000/soc@107c000000:firmware/get_throttled": "1\n", throttledFile: ""}, []string{"undervoltage"}},
		{"a kernel with only rpi_volt", files{throttledFile: "", alarmFile: "1\n"}, []string{"undervoltage"}},
		{"one with the firmware outside the soc", files{"sys/devices/platform/soc:firmware/get_throttled": "10000\n", throttledFile: ""}, []string{"undervoltage"}},
		{"warm", files{heatFile: "79999\n"}, nil},
		{"a Pi 3 at its soft limit", files{throttledFile: "8\n"}, []string{"hot"}},
		{"a laptop at work", files{"sys/class/thermal/thermal_zone0/type": "x86_pkg_temp\n", heatFile: "91000\n"}, nil},
		{"everything at once", files{governorFile: "powersave\n", alarmFile: "1\n", heatFile: "83000\n"}, []string{"powersave", "undervoltage", "hot"}},
	} {
		if got := warnings(healthyPi(t, c.files).root); !slices.EqualFunc(got, c.want, strings.Contains) {
			t.Errorf("%s: got %q", c.story, got)
		}
	}
	if got := warnings(fstest.MapFS{}); got != nil {
		t.Errorf("a machine with no sensors: %q", got)
	}
	if a, b := healthyPi(t, files{heatFile: "81000"}), healthyPi(t, files{heatFile: "84000"}); !slices.Equal(warnings(a.root), warnings(b.root)) {
		t.Error("one fault is worded in two ways")
	}
}
