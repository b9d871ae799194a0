package store

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"

	"treadle/firmware/settings"
)

// Load parses a file, or its last good copy if it is damaged. found is false if
// there is neither; warning says what was wrong. A missing file is not damage.
func Load[T any](f *Folder, name string, parse func(path string, data []byte) (T, error)) (value T, found bool, warning string) {
	path := f.Path(name)
	data, err := settings.Read(path)
	if errors.Is(err, fs.ErrNotExist) {
		return value, false, ""
	}
	good, _ := settings.Read(path + GoodSuffix)
	switch {
	case err != nil:
	case len(bytes.TrimSpace(data)) == 0:
		err = fmt.Errorf("%s is empty", path)
	case cutShort(data, bytes.TrimSpace(good)):
		err = fmt.Errorf("%s is cut short; if you meant that, give it a last line of %q", path, endMark)
	default:
		if value, err = parse(path, data); err == nil {
			f.keep(path+GoodSuffix, data)
			return value, true, ""
		}
	}
	if len(data) > 0 {
		f.keep(path+badSuffix, data)
	}
	if len(good) > 0 {
		if last, failed := parse(path, good); failed == nil {
			return last, true, fmt.Sprintf("%v (its last good copy is in use, and the file is kept)", err)
		}
	}
	var none T
	return none, false, fmt.Sprintf("%v (it is passed over, and the file is kept)", err)
}

// cutShort knows a file that is the start of its good copy, and has lost either
// its end mark or part of a line.
func cutShort(data, whole []byte) bool {
	rest, starts := bytes.CutPrefix(whole, data)
	if !starts || len(rest) == 0 {
		return false
	}
	betweenLines := bytes.ContainsAny([]byte{data[len(data)-1], rest[0]}, "\r\n")
	return !betweenLines || bytes.HasSuffix(whole, []byte(endMark))
}
