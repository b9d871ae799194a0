package midi

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

const maxFileSize = 16 << 20

var (
	errNotMIDI  = errors.New("not a MIDI file; export a Standard MIDI File (.mid) from the sequencer")
	errTooLarge = errors.New("larger than 16 MiB, the limit for a MIDI file; export only the pedal's track")
)

// ReadFile reads a Standard MIDI File of type 0 or 1, bare or in a RIFF
// wrapper, of up to 16 MiB. The events are sorted by time; those at one time
// keep the order of the file.
//
// The chunks are walked here because gomidi's smf reader allocates whatever a
// length field says, panics on SMPTE time, takes some cut-short files for
// whole, and misreads running status after a meta event.
func ReadFile(path string) ([]Timed, error) { return readFile(path, Kind.basic) }

// ReadFileAll is ReadFile with notes and bend.
func ReadFileAll(path string) ([]Timed, error) { return readFile(path, anyKind) }

func anyKind(Kind) bool { return true }

func readFile(path string, wanted func(Kind) bool) ([]Timed, error) {
	data, err := readLimited(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, cause(err))
	}
	events, err := parseFile(data, wanted)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return events, nil
}

// cause strips the system call and the path from an error.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

func readLimited(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() > maxFileSize {
		return nil, errTooLarge
	}
	// A pipe has no size, so the limit is checked again on what arrives.
	data := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := data.ReadFrom(io.LimitReader(file, maxFileSize+1)); err != nil {
		return nil, err
	}
	if data.Len() > maxFileSize {
		return nil, errTooLarge
	}
	return data.Bytes(), nil
}

func cutShort(where string) error {
	return fmt.Errorf("the MIDI file is cut short %s; copy or export it again", where)
}

func damaged(format string, args ...any) error {
	return fmt.Errorf("the MIDI file is damaged: %s; export it again", fmt.Sprintf(format, args...))
}

// chunk splits the first chunk off data. The body is a part of data, so a
// length field costs nothing however large it is.
func chunk(data []byte, order binary.ByteOrder) (name string, body, rest []byte, whole bool) {
	if len(data) < 8 {
		return "", nil, nil, false
	}
	name, size, data := string(data[:4]), order.Uint32(data[4:]), data[8:]
	if uint64(size) > uint64(len(data)) {
		return name, nil, nil, false
	}
	return name, data[:size], data[size:], true
}

// unwrap returns the MIDI file inside a RIFF (.rmi) file.
func unwrap(data []byte) ([]byte, error) {
	if len(data) < 12 || string(data[8:12]) != "RMID" {
		return nil, errNotMIDI
	}
	for rest := data[12:]; ; {
		name, body, after, whole := chunk(rest, binary.LittleEndian)
		if !whole {
			return nil, cutShort("in its RIFF wrapper")
		}
		if name == "data" {
			return body, nil
		}
		rest = after[min(len(body)%2, len(after)):] // RIFF pads a chunk to an even length
	}
}

func parseFile(data []byte, wanted func(Kind) bool) (events []Timed, err error) {
	if len(data) == 0 {
		return nil, errors.New("the MIDI file is empty; export it again")
	}
	if bytes.HasPrefix(data, []byte("RIFF")) {
		if data, err = unwrap(data); err != nil {
			return nil, err
		}
	}
	if !bytes.HasPrefix(data, []byte("MThd")) {
		return nil, errNotMIDI
	}
	_, header, rest, whole := chunk(data, binary.BigEndian)
	if !whole {
		return nil, cutShort("in its header")
	}
	if len(header) < 6 {
		return nil, damaged("its header has %d bytes instead of 6", len(header))
	}
	if kind := binary.BigEndian.Uint16(header); kind > 1 {
		return nil, fmt.Errorf("a MIDI file of type %d has no single timeline; export it as type 0 or 1", kind)
	}
	song, err := newSong(binary.BigEndian.Uint16(header[4:]))
	if err != nil {
		return nil, err
	}
	song.wanted = wanted
	// A first pass only counts. Growing the list instead would take several times its memory.
	tracks := int(binary.BigEndian.Uint16(header[2:]))
	if err := readTracks(song, rest, tracks); err != nil {
		return nil, err
	}
	song.events = make([]Timed, 0, song.count)
	if err := readTracks(song, rest, tracks); err != nil {
		return nil, err
	}
	return song.timed(), nil
}

// readTracks reads every track, even those that the header did not count.
// Whatever else follows the promised ones, such as padding, is ignored.
func readTracks(song *song, data []byte, promised int) error {
	for number := 1; ; {
		name, body, rest, whole := chunk(data, binary.BigEndian)
		switch {
		case !whole && (number <= promised || name == "MTrk"):
			return cutShort(fmt.Sprintf("at track %d of %d", number, max(number, promised)))
		case !whole:
			return nil
		case name == "MTrk":
			if err := (&track{data: body}).read(song); err != nil {
				return damaged("track %d %v", number, err)
			}
			number++
		}
		data = rest
	}
}
