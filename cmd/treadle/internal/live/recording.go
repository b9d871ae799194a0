package live

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"sync/atomic"

	"treadle/board/audio"
	"treadle/board/wav"
	"treadle/cmd/treadle/internal/staged"
	"treadle/firmware"
)

// recording is --record. A nil one records nothing.
type recording struct {
	path    string
	file    *staged.File
	pedal   *firmware.Pedal
	stream  audio.Stream // the first one, which sets the file's format
	stop    context.CancelFunc
	done    chan error
	failure atomic.Pointer[string]
	faults  error // that leave a file worth keeping
}

func newRecording(path string, pedal *firmware.Pedal) (*recording, error) {
	if path == "" {
		return nil, nil
	}
	file, err := staged.Create(path)
	return &recording{path: path, file: file, pedal: pedal}, err
}

// start is called before every stream, from one goroutine.
func (r *recording) start(s audio.Stream) {
	if r == nil {
		return
	}
	if r.stop != nil {
		if (s.Rate != r.stream.Rate || s.Channels != r.stream.Channels) && r.faults == nil {
			r.stop()
			r.faults = fmt.Errorf("%s ends where the card came back at another rate or number of channels", r.path)
		}
		return
	}
	ctx, stop := context.WithCancel(context.Background())
	r.stream, r.stop, r.done = s, stop, make(chan error, 1)
	drain := r.pedal.Record()
	end := func(err error) {
		if err != nil && !errors.Is(err, errGaps) {
			if hidden := new(os.PathError); errors.As(err, &hidden) {
				err = hidden.Err
			}
			err = fmt.Errorf("cannot record %s: %w", r.path, err)
			r.failure.Store(new(err.Error()))
		}
		r.done <- err
	}
	go func() {
		out, err := wav.NewWriter(r.file, wav.Format{Rate: s.Rate, Channels: s.Channels, Encoding: wav.S24})
		if err != nil {
			end(err)
			return
		}
		planes := make([][]float32, s.Channels)
		whole, err := drain(ctx, func(samples []float32) error {
			for c := range planes {
				planes[c] = planes[c][:0]
				for i := c; i < len(samples); i += len(planes) {
					planes[c] = append(planes[c], samples[i])
				}
			}
			return out.Write(planes)
		})
		if err = cmp.Or(err, out.Close()); err == nil && !whole {
			err = errGaps
		}
		end(err)
	}()
}

// warnings says that the recording has failed, while the pedal plays on.
func (r *recording) warnings() []string {
	if r == nil || r.failure.Load() == nil {
		return nil
	}
	return []string{*r.failure.Load()}
}

var errGaps = errors.New("has gaps, because the disk was too slow")

// finish is called once the last stream has stopped.
func (r *recording) finish() error {
	if r == nil {
		return nil
	}
	defer r.file.Discard()
	if r.stop == nil {
		return fmt.Errorf("%s was not recorded, because there was never any sound", r.path)
	}
	r.stop()
	if err := <-r.done; errors.Is(err, errGaps) {
		r.faults = fmt.Errorf("%s %w", r.path, err)
	} else if err != nil {
		return err
	}
	return cmp.Or(staged.Commit(r.file), r.faults)
}
