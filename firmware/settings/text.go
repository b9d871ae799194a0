package settings

import (
	"bytes"
	"errors"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
)

// lines decodes a file from whichever encoding and line ending its editor used.
func lines(data []byte) ([]string, error) {
	if from := encodingOf(data); from != nil {
		var err error
		if from == charmap.Windows1252 {
			if err = checkWestern(data); err != nil {
				return nil, err
			}
		}
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return nil, err
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("it holds NUL bytes, so it is damaged or not text: save it as UTF-8 plain text")
	}
	text := strings.TrimLeft(string(data), "\ufeff")
	if strings.HasPrefix(text, `{\rtf`) {
		return nil, errors.New("it is rich text (RTF): save it as plain text")
	}
	if strings.TrimSpace(text) == "" {
		return nil, errors.New("it is empty; a settings file starts with format = 1")
	}
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS
	return strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n"), nil
}

// encodingOf returns nil for UTF-8.
func encodingOf(data []byte) encoding.Encoding {
	if len(data) >= 2 {
		// A settings file starts with ASCII, so UTF-16 shows even with no byte-order mark.
		switch first, second := data[0], data[1]; {
		case first == 0xFF && second == 0xFE, first != 0 && second == 0:
			return utf.UTF16(utf.LittleEndian, utf.UseBOM)
		case first == 0xFE && second == 0xFF, first == 0 && second != 0:
			return utf.UTF16(utf.BigEndian, utf.UseBOM)
		}
	}
	if !utf8.Valid(data) {
		return charmap.Windows1252
	}
	return nil
}

// checkWestern refuses bytes that Windows-1252 would turn into nonsense: UTF-8 with
// a stray byte, or another script's code page, where accents come in whole words.
func checkWestern(data []byte) error {
	for n, line := range bytes.Split(data, []byte("\n")) {
		if bytes.HasPrefix(bytes.TrimSpace(line), []byte("#")) {
			continue
		}
		run := 0
		for i, b := range line {
			if run++; b < utf8.RuneSelf {
				run = 0
				continue
			}
			if _, size := utf8.DecodeRune(line[i:]); size > 1 || run > 2 || charmap.Windows1252.DecodeByte(b) == utf8.RuneError {
				return atLine(n+1, "the file is neither UTF-8 nor Windows-1252 throughout; check this line, and save it as UTF-8")
			}
		}
	}
	return nil
}

var (
	bareValue  = regexp.MustCompile(`^(\s*[\w.\- ]+=\s*)([\w.+/\-\x{2212}]+)(\s*(?:#.*)?)$`)
	commaValue = regexp.MustCompile(`=\s*([+-]?[\d.]*,\d+)`)
)

// quoteBareValues makes TOML of what people type without quotes, such as on,
// True, GPIO17 or .5. Every value is read from its text, so quoting loses nothing.
func quoteBareValues(lines []string) []byte {
	var out bytes.Buffer
	long := "" // the delimiter of the multi-line string that is open
	for _, line := range lines {
		if long == "" {
			line = bareValue.ReplaceAllString(line, `$1"$2"$3`)
		}
		for _, delimiter := range []string{`"""`, `'''`} {
			if strings.Count(line, delimiter)%2 == 0 {
				continue
			}
			if long == delimiter {
				long = ""
			} else if long == "" && !strings.Contains(line[:strings.Index(line, delimiter)], "#") {
				long = delimiter
			}
		}
		out.WriteString(line)
		out.WriteByte('\n')
	}
	return out.Bytes()
}

// diagnose names the habit that made a line fail to parse, where the parser's
// own message would only name a character.
func diagnose(line, parserSaid string) string {
	oddSpace := func(r rune) bool { return r > unicode.MaxASCII && (unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)) }
	trimmed := strings.TrimSpace(line)
	switch comma := commaValue.FindStringSubmatch(line); {
	case strings.ContainsAny(line, "“”„‘’«»"):
		return `curly quotes: type straight ones (")`
	case comma != nil:
		return comma[1] + " has a comma: write decimals with a point, and thousands with nothing"
	case strings.ContainsFunc(line, oddSpace):
		return "a no-break or invisible space: type the line again with ordinary spaces"
	case strings.ContainsAny(line, "–—"):
		return "a long dash: type a plain minus (-)"
	case strings.HasPrefix(trimmed, "```"):
		return "a code fence from a web page or a chat: delete the lines of backticks"
	case strings.HasPrefix(trimmed, ";"), strings.HasPrefix(trimmed, "//"):
		return "a comment starts with #"
	}
	return parserSaid + `; a line is [table], key = 1.5 or key = "text"`
}
