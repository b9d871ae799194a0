package presets

import (
	"fmt"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"treadle/firmware/internal/store"
	"treadle/firmware/internal/words"
)

// CleanName trims the name of a preset, scene, setlist or song, which is what thing
// says, and refuses one that could not be shown.
func CleanName(thing, name string) (string, error) {
	const longest = 200
	// A Mac types é as two code points where others type one.
	name = norm.NFC.String(strings.TrimSpace(name))
	switch {
	case name == "":
		return "", fmt.Errorf("a %s needs a name", thing)
	case utf8.RuneCountInString(name) > longest:
		return "", fmt.Errorf("a %s's name has at most %d characters", thing, longest)
	case !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl):
		return "", fmt.Errorf("the name %q has a line break or a control character", words.Clip(name))
	}
	return name, nil
}

// SameName compares names whatever their letter case.
func SameName(a, b string) bool {
	return strings.EqualFold(norm.NFC.String(strings.TrimSpace(a)), norm.NFC.String(strings.TrimSpace(b)))
}

// FreeFile makes a file name of a name's letters and digits alone, so no name can
// reach outside the folder. The name itself is kept inside the file.
func FreeFile(folder *store.Folder, dir, name string) string {
	parts := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	stem := []rune(strings.Join(parts, "-"))
	base := string(stem[:min(len(stem), 40)])
	if base == "" {
		base = strings.TrimSuffix(dir, "s")
	}
	file := dir + "/" + base + ".toml"
	for n := 2; ; n++ {
		if _, err := os.Lstat(folder.Path(file)); err != nil {
			return file
		}
		file = fmt.Sprintf("%s/%s-%d.toml", dir, base, n)
	}
}
