package wav

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"
)

// signatures tell other sound files by their first bytes.
var signatures = []struct {
	at          int
	magic, kind string
}{
	{0, "fLaC", "FLAC"},
	{8, "AIFF", "AIFF"},
	{8, "AIFC", "AIFF-C"},
	{0, "OggS", "Ogg"},
	{4, "ftyp", "MP4 (M4A)"},
	{0, "caff", "CAF"},
	{0, "riff\x2e\x91", "Wave64"},
	{0, "wvpk", "WavPack"},
	{0, "MAC ", "Monkey's Audio"},
	{0, ".snd", "Sun AU"},
	{0, "#!AMR", "AMR"},
	{0, "\x1a\x45\xdf\xa3", "Matroska (WebM)"},
	{0, "\x30\x26\xb2\x75", "WMA"},
	{8, "AVI ", "AVI"},
}

// codecs are the compressed formats that are found inside WAV files.
var codecs = map[int]string{
	0x0002: "Microsoft ADPCM", 0x0011: "IMA ADPCM", 0x0031: "GSM", 0x0050: "MP2",
	0x0055: "MP3", 0x00FF: "AAC", 0x2000: "AC-3", 0xF1AC: "FLAC",
}

// notWAV explains a file that starts with head, after an ID3 tag if tagged.
func notWAV(name string, head []byte, tagged bool) error {
	has := func(at int, magic string) bool {
		return len(head) >= at && strings.HasPrefix(string(head[at:]), magic)
	}
	other := func(kind string) error {
		return fmt.Errorf("%s is %s, not WAV; convert it with: %s", shown(name), kind, conversion(name, "", ""))
	}
	for _, s := range signatures {
		if has(s.at, s.magic) {
			return other(s.kind)
		}
	}
	// FF FE would pass for MPEG layer I, but is far more often UTF-16 text.
	sync := len(head) >= 2 && head[0] == 0xFF && head[1]&0xE0 == 0xE0 && head[1] < 0xFE
	switch {
	case sync && head[1]&0x06 == 0:
		return other("AAC")
	case sync || tagged:
		return other("MP3")
	case has(0, "MThd") || has(8, "RMID"):
		return fmt.Errorf("%s is a MIDI file, not a WAV recording; give it to --midi", shown(name))
	case len(head) == 0:
		return fmt.Errorf("%s is empty; give a WAV recording", shown(name))
	}
	return fmt.Errorf("%s is not a WAV file; if it holds sound, convert it with: %s", shown(name), conversion(name, "", ""))
}

// conversion is an ffmpeg command, safe to paste into a shell, that rewrites
// the file as plain WAV. Each set of options is empty or ends with a space.
func conversion(name, before, after string) string {
	in, out := name, strings.TrimSuffix(name, filepath.Ext(name))+"-converted.wav"
	if piped(name) {
		in, out = "INPUT", "converted.wav"
	}
	return fmt.Sprintf("ffmpeg %s-i %s %s-c:a pcm_s24le %s", before, shellPath(in), after, shellPath(out))
}

// shellPath quotes a path so that neither the shell nor ffmpeg, which takes
// "-x" for an option and "x:y" for a protocol, sees anything but a file.
func shellPath(path string) string {
	if !filepath.IsAbs(path) && (strings.HasPrefix(path, "-") || strings.Contains(path, ":")) {
		path = "./" + path
	}
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-./", r)
	}
	if !strings.ContainsFunc(path, special) {
		return path
	}
	if !strings.ContainsFunc(path, unicode.IsControl) {
		return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
	}
	// The $'...' form keeps a newline or an escape out of the terminal.
	var quoted strings.Builder
	for _, b := range []byte(path) {
		if b < ' ' || b > '~' || b == '\'' || b == '\\' {
			fmt.Fprintf(&quoted, `\%03o`, b)
		} else {
			quoted.WriteByte(b)
		}
	}
	return "$'" + quoted.String() + "'"
}

func piped(name string) bool { return name == "" || name == "-" || name == "standard input" }

// shown is a file's name as it may appear in a one-line message.
func shown(name string) string {
	switch {
	case piped(name):
		return "standard input"
	case strings.ContainsFunc(name, unicode.IsControl):
		return strconv.Quote(name)
	}
	return name
}
