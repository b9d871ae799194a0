package library

import (
	"strings"
	"unicode"

	"treadle/firmware/internal/archive"
)

const mostNameBytes = 120

// distinct names a zip's files. Packs repeat a name in a folder for each rate or
// microphone, so such a file takes as many of its folders' names as set it apart.
func (k *Kind) distinct(paths []string) []string {
	const deepest = 4
	names := make([]string, len(paths))
	for depth := 1; depth <= deepest; depth++ {
		count := map[string]int{}
		for _, path := range paths {
			count[k.Key(k.clean(lastParts(path, depth)))]++
		}
		for i, path := range paths {
			if name := lastParts(path, depth); names[i] == "" && (count[k.Key(k.clean(name))] == 1 || depth == deepest) {
				names[i] = name
			}
		}
	}
	return names
}

func lastParts(path string, n int) string {
	parts := archive.Parts(path)
	return strings.Join(parts[max(len(parts)-n, 0):], " ")
}

// clean makes a name that every file system takes as one plain file's, with no extension.
func (k *Kind) clean(name string) string {
	name = strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) || r == unicode.ReplacementChar || strings.ContainsRune(`/\:*?"<>|`, r) {
			return '-'
		}
		return r
	}, name)
	for name = strings.TrimSpace(name); k.holds(name); {
		name = name[:len(name)-len(k.extension)]
	}
	return strings.Trim(strings.ToValidUTF8(name[:min(len(name), mostNameBytes)], ""), ". -")
}
