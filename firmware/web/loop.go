package web

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"io"

	"treadle/firmware/remote"
)

// sendLoop sends the looper's loop as a WAV file of 32-bit floats, piece by piece as it comes.
func sendLoop(ctx context.Context, pedal remote.Client, t *transfer) error {
	var left int
	return pedal.Stream(ctx, remote.Request{Op: "looper.save"}, func(line json.RawMessage) error {
		var piece remote.Loop
		if err := json.Unmarshal(line, &piece); err != nil {
			return err
		}
		if !t.started {
			header := wavHeader(piece)
			left = len(header) + 4*piece.Channels*piece.Frames
			t.start(remote.File{Name: "loop.wav", Size: int64(left)}, "audio/wav")
			piece.PCM = append(header, piece.PCM...)
		}
		sent, err := t.Write(piece.PCM)
		if left -= sent; err == nil && left == 0 {
			return io.EOF
		}
		return err
	})
}

func wavHeader(loop remote.Loop) (header []byte) {
	const ieeeFloat, chunksBeforeSound = 3, 50
	frame := uint32(4 * loop.Channels)
	sound := frame * uint32(loop.Frames)
	for _, field := range []any{
		[]byte("RIFF"), chunksBeforeSound + sound, []byte("WAVE"),
		[]byte("fmt "), uint32(18), uint16(ieeeFloat), uint16(loop.Channels), uint32(loop.Rate), uint32(loop.Rate) * frame, uint16(frame), uint16(32), uint16(0),
		[]byte("fact"), uint32(4), uint32(loop.Frames),
		[]byte("data"), sound,
	} {
		header, _ = binary.Append(header, binary.LittleEndian, field)
	}
	return header
}
