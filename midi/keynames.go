package midi

import (
	"slices"
	"strconv"
	"strings"
)

const lastKey = 0x2FF // the kernel's KEY_MAX

// keyRuns names runs of codes as linux/input-event-codes.h does, less its "KEY_".
var keyRuns = []struct {
	first int
	names string
}{
	{1, `esc 1 2 3 4 5 6 7 8 9 0 minus equal backspace tab q w e r t y u i o p leftbrace rightbrace enter leftctrl a s
		d f g h j k l semicolon apostrophe grave leftshift backslash z x c v b n m comma dot slash rightshift
		kpasterisk leftalt space capslock f1 f2 f3 f4 f5 f6 f7 f8 f9 f10 numlock scrolllock kp7 kp8 kp9 kpminus kp4
		kp5 kp6 kpplus kp1 kp2 kp3 kp0 kpdot`},
	{86, `102nd f11 f12`},
	{96, `kpenter rightctrl kpslash sysrq rightalt`},
	{102, `home up pageup left right end down pagedown insert delete`},
	{113, `mute volumedown volumeup power kpequal`},
	{119, `pause`},
	{125, `leftmeta rightmeta compose stop`},
	{158, `back forward`},
	{163, `nextsong playpause previoussong stopcd`},
	{168, `rewind`},
	{172, `homepage`},
	{183, `f13 f14 f15 f16 f17 f18 f19 f20 f21 f22 f23 f24`},
	{207, `play fastforward`},
	{256, `btn_0 btn_1 btn_2 btn_3 btn_4 btn_5 btn_6 btn_7 btn_8 btn_9`},
	{272, `btn_left btn_right btn_middle btn_side btn_extra`},
}

// KeyName names a Linux key code: "pagedown", "a", "f13", or "code240" for a rare one.
func KeyName(code uint16) string {
	for _, run := range slices.Backward(keyRuns) {
		if i := int(code) - run.first; i >= 0 {
			if names := strings.Fields(run.names); i < len(names) {
				return names[i]
			}
			break
		}
	}
	return "code" + strconv.Itoa(int(code))
}

// KeyCode undoes KeyName. It also takes "Page Down" and "KEY_PAGEDOWN".
func KeyCode(name string) (code uint16, ok bool) {
	name = strings.TrimPrefix(strings.ReplaceAll(strings.ToLower(name), " ", ""), "key_")
	if digits, found := strings.CutPrefix(name, "code"); found {
		if n, err := strconv.ParseUint(digits, 10, 16); err == nil && n > 0 && n <= lastKey {
			return uint16(n), true
		}
	}
	for _, run := range keyRuns {
		if i := slices.Index(strings.Fields(run.names), name); i >= 0 {
			return uint16(run.first + i), true
		}
	}
	return 0, false
}
