package firmware

import (
	"io"

	"treadle/firmware/internal/backup"
	"treadle/firmware/internal/store"
)

// Backup writes a zip file of what the player has made in a state folder.
func Backup(state string, to io.Writer) error {
	snapshot, err := backup.Take(store.Open(state))
	if err != nil {
		return err
	}
	defer snapshot.Close()
	_, err = snapshot.WriteTo(to)
	return err
}

// Restore puts a backup in a state folder that no pedal is using. name is for messages.
func Restore(state, name string, archive io.ReaderAt, size int64) (said string, err error) {
	folder, err := claimIdle(state)
	if err != nil {
		return "", err
	}
	defer folder.Release()
	return backup.Restore(folder, name, archive, size, func() {})
}

// reload takes up the files of a restore. The folder is held.
func (p *Pedal) reload() {
	p.shelf.Reload()
	p.teacher.Reload()
	p.place.Reload()
	p.rack.Reload()
	select {
	case p.restored <- struct{}{}:
	default:
	}
}
