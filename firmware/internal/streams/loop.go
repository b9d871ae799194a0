package streams

import (
	"context"
	"encoding/binary"
	"errors"
	"math"

	"treadle/firmware/internal/engine"
	"treadle/firmware/internal/loop"
	"treadle/firmware/internal/socket"
	"treadle/firmware/internal/stage"
	"treadle/firmware/remote"
)

// RegisterLoop adds looper.save, which sends the looper's loop in pieces, so that a long
// one makes no heap of garbage.
func RegisterLoop(table *socket.Table, l *loop.Loop) {
	table.Stream("looper.save", func(_ context.Context, _ remote.Request, reply socket.Reply) error {
		read, err := loop.Ask(l, func(s *stage.Stage) (engine.Loop, error) { return s.Loop(), nil })
		if err != nil {
			return err
		} else if read == nil {
			return errors.New("the looper is empty, since no sound has flowed yet; see 'treadle status'")
		}
		var line remote.Loop
		return read(func(piece [][]float32, rate, frames int) error {
			line = remote.Loop{Rate: rate, Channels: len(piece), Frames: frames, PCM: line.PCM[:0]}
			for i := range piece[0] {
				for _, channel := range piece {
					line.PCM = binary.LittleEndian.AppendUint32(line.PCM, math.Float32bits(channel[i]))
				}
			}
			return reply(&line)
		})
	})
}
