package main

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"treadle/board/wav"
	"treadle/cmd/treadle/internal/staged"
	"treadle/firmware/remote"
)

func init() { commands = append(commands, newLooperCommand) }

func newLooperCommand() *cobra.Command {
	save := &cobra.Command{
		Use:     "save FILE",
		Short:   "Save the loop as a WAV file",
		Example: "  treadle looper save riff.wav",
		Args:    cobra.ExactArgs(1),
	}
	socket := socketFlag(save)
	save.RunE = func(cmd *cobra.Command, args []string) error {
		var tape loopFile
		err := staged.Write(args[0], func(file io.Writer) error {
			tape.file = file
			if err := socket.Stream(cmd.Context(), remote.Request{Op: "looper.save"}, tape.add); !errors.Is(err, io.EOF) {
				return err
			}
			return tape.writer.Close()
		})
		if err == nil {
			fmt.Fprintf(cmd.OutOrStdout(), "saved %.2f s in %s\n", tape.seconds, args[0])
		}
		return err
	}
	cmd := &cobra.Command{
		Use:     "looper",
		GroupID: groupControl,
		Short:   "Save the looper's loop",
		Long:    "Save the looper's loop. The actions looper.record, looper.stop, looper.undo and\nlooper.clear work it, from a switch or with 'treadle stomp'.",
		Example: "  treadle stomp looper.record\n  treadle looper save riff.wav",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(save)
	return cmd
}

// loopFile writes the lines of looper.save.
type loopFile struct {
	file    io.Writer
	writer  *wav.Writer
	frames  int
	seconds float64
}

// add returns io.EOF after the last.
func (f *loopFile) add(line json.RawMessage) (err error) {
	var piece remote.Loop
	if err := json.Unmarshal(line, &piece); err != nil {
		return err
	}
	if f.writer == nil {
		if f.writer, err = wav.NewWriter(f.file, wav.Format{Rate: piece.Rate, Channels: piece.Channels, Encoding: wav.F32}); err != nil {
			return err
		}
	}
	channels := make([][]float32, piece.Channels)
	for n := range len(piece.PCM) / 4 {
		c := n % piece.Channels
		channels[c] = append(channels[c], math.Float32frombits(binary.LittleEndian.Uint32(piece.PCM[4*n:])))
	}
	if err := f.writer.Write(channels); err != nil {
		return err
	}
	if f.frames += len(channels[0]); f.frames < piece.Frames {
		return nil
	}
	f.seconds = float64(f.frames) / float64(piece.Rate)
	return io.EOF
}
