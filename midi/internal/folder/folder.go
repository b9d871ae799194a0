// Package folder follows a folder of device nodes.
package folder

import (
	"os"
	"time"
)

// Listing is what was last made of a folder. It is asked for several times a
// second inside the audio process, so the folder is read only after a change.
type Listing[T any] struct {
	found    []T
	modified time.Time // the folder's, when it was last read
	watchful time.Time // until then it is read anyway: times are coarse, and names come late
}

// Of calls read if the folder may have changed.
func (l *Listing[T]) Of(path string, read func() []T) []T {
	folder, err := os.Stat(path)
	if err != nil {
		l.modified = time.Time{}
		return nil
	}
	if !folder.ModTime().Equal(l.modified) {
		l.modified, l.watchful = folder.ModTime(), time.Now().Add(2*time.Second)
	}
	if time.Now().Before(l.watchful) {
		l.found = read()
	}
	return l.found
}
