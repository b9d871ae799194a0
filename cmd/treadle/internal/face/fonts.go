package face

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"
)

// fonts finds a glyph for each letter: in Go Bold, which has Latin, Greek and
// Cyrillic, or else in a font of the machine's, which is opened only then.
type fonts struct {
	folder string
	open   []*sfnt.Font
	having map[rune]*sfnt.Font // nil if none has it
	faces  map[cut]font.Face
	buffer sfnt.Buffer
}

type cut struct {
	font *sfnt.Font
	size int
}

func newFonts(folder string) *fonts {
	own, _ := opentype.Parse(gobold.TTF) // embedded, so it cannot fail
	return &fonts{folder: folder, open: []*sfnt.Font{own}, having: map[rune]*sfnt.Font{}, faces: map[cut]font.Face{}}
}

// face is for a letter that has been through spell.
func (f *fonts) face(r rune, size int) font.Face {
	c := cut{f.find(r), size}
	if f.faces[c] == nil {
		f.faces[c], _ = opentype.NewFace(c.font, &opentype.FaceOptions{Size: float64(size), DPI: 72, Hinting: font.HintingFull})
	}
	return f.faces[c]
}

func (f *fonts) find(r rune) *sfnt.Font {
	found, known := f.having[r]
	if known {
		return found
	}
	if i := slices.IndexFunc(f.open, func(candidate *sfnt.Font) bool { return f.has(candidate, r) }); i >= 0 {
		found = f.open[i]
	} else if found = f.search(r); found != nil {
		f.open = append(f.open, found)
	}
	f.having[r] = found
	return found
}

// has is false for a coloured glyph too, which has no outline.
func (f *fonts) has(candidate *sfnt.Font, r rune) bool {
	glyph, err := candidate.GlyphIndex(&f.buffer, r)
	if err != nil || glyph == 0 {
		return false
	}
	outline, err := candidate.LoadGlyph(&f.buffer, glyph, fixed.I(16), nil)
	return err == nil && (len(outline) > 0 || r == ' ')
}

func (f *fonts) search(r rune) *sfnt.Font {
	var bold, others []string
	_ = filepath.WalkDir(f.folder, func(path string, _ fs.DirEntry, _ error) error {
		switch name := strings.ToLower(filepath.Base(path)); {
		case !slices.Contains([]string{".ttf", ".otf", ".ttc"}, filepath.Ext(name)):
		case strings.Contains(name, "-bold.") && !strings.Contains(name, "serif"):
			bold = append(bold, path)
		default:
			others = append(others, path)
		}
		return nil
	})
	for _, path := range append(bold, others...) {
		file, err := os.Open(path)
		if err != nil {
			continue
		}
		if collection, err := sfnt.ParseCollectionReaderAt(file); err == nil {
			if first, err := collection.Font(0); err == nil && f.has(first, r) {
				return first // which goes on reading the file
			}
		}
		file.Close()
	}
	return nil
}

// spell returns text in letters that can be drawn. One that cannot loses its accents, or
// else is given by its number, so that two names never look the same for want of a font.
func (f *fonts) spell(text string) string {
	var spelt strings.Builder
	for _, r := range norm.NFC.String(text) {
		switch {
		case unicode.IsSpace(r):
			spelt.WriteByte(' ')
		case unicode.In(r, unicode.Cc, unicode.Cf, unicode.Variation_Selector):
		case f.find(r) != nil:
			spelt.WriteRune(r)
		case unicode.Is(unicode.Mn, r):
		default:
			bare := slices.DeleteFunc([]rune(norm.NFKD.String(string(r))), func(r rune) bool { return unicode.Is(unicode.Mn, r) })
			if len(bare) > 0 && !slices.ContainsFunc(bare, func(r rune) bool { return f.find(r) == nil }) {
				spelt.WriteString(string(bare))
			} else {
				fmt.Fprintf(&spelt, "[%X]", r)
			}
		}
	}
	return strings.Join(strings.Fields(spelt.String()), " ")
}

// leftToRight puts each run of Hebrew or Arabic in the order in which it is seen.
func leftToRight(line string) []rune {
	letters := []rune(line)
	backwards := func(r rune) bool { return unicode.In(r, unicode.Hebrew, unicode.Arabic) && !unicode.IsDigit(r) }
	for from := 0; from < len(letters); from++ {
		last := from
		for to := from; backwards(letters[from]) && to < len(letters) && (backwards(letters[to]) || letters[to] == ' '); to++ {
			if letters[to] != ' ' {
				last = to
			}
		}
		slices.Reverse(letters[from : last+1])
		from = last
	}
	return letters
}
