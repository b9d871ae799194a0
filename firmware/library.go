package firmware

import (
	"encoding/json"
	"io"

	"treadle/firmware/internal/library"
	"treadle/firmware/internal/presets"
	"treadle/firmware/internal/store"
	"treadle/firmware/remote"
)

// ReadWAV returns up to so many seconds of a WAV file, and what was wrong with its length.
// Without one, the cab block plays only its built-in speaker.
type ReadWAV = func(file io.Reader, name string, seconds float64) (rate int, channels [][]float32, warning string, err error)

// Library answers an amp or cab operation straight from a state folder, as a running
// pedal would over its socket. Only an import has a file.
func Library(state string, readWAV ReadWAV, r remote.Request, file *io.SectionReader) (json.RawMessage, error) {
	answer, err := newDesk(library.Library{Folder: store.Open(state), ReadWAV: readWAV}).Answer(r, file)
	if err != nil {
		return nil, err
	}
	return json.Marshal(answer)
}

func newDesk(files library.Library) library.Desk {
	return library.Desk{
		Library: files,
		Bank: func() presets.Bank {
			defer files.Folder.Hold()()
			bank, _ := presets.Shelf{Folder: files.Folder}.Read() // the shelf tells of damage
			return bank
		},
		Format:  func() library.Format { return library.Usual },
		Changed: func() {},
	}
}
