package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"time"

	"github.com/spf13/cobra"

	"treadle/board/audio"
	"treadle/board/wav"
	"treadle/firmware"
)

func init() { commands = append(commands, newBenchCommand) }

const benchRate = 48000

func newBenchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "bench [PRESET...]",
		GroupID: groupUnit,
		Short:   "Time each factory preset on this machine",
		Long: `Time each factory preset as the audio callback plays it: mono, 48 kHz, 64 frames,
limiter on, and the treadle moving in every buffer. The figure is the fastest of
many passes over four seconds of guitar.`,
		Example: "  treadle bench\n  treadle bench v847 auto-wah --json",
	}
	asJSON := cmd.Flags().Bool("json", false, "print JSON")
	play := cmd.Flags().String("play", "", "use the start of this WAV `FILE` in place of the built-in riff")
	length := seconds(200 * time.Millisecond)
	cmd.Flags().Var(&length, "duration", "the `TIME` to spend on each preset")

	cmd.RunE = func(cmd *cobra.Command, presets []string) error {
		guitar, err := benchGuitar(*play)
		if err != nil {
			return err
		}
		if len(presets) == 0 {
			presets = firmware.FactoryPresets()
		}
		type row struct {
			Preset string  `json:"preset"`
			NS     float64 `json:"ns_per_frame"`
		}
		var rows []row
		for _, preset := range presets {
			ns, err := firmware.Bench(preset, guitar, time.Duration(length))
			if err = errors.Join(err, cmd.Context().Err()); err != nil {
				return err
			}
			if rows = append(rows, row{preset, math.Round(100*ns) / 100}); !*asJSON {
				fmt.Fprintf(cmd.OutOrStdout(), "%-16s %7.2f ns a frame  %6.3f%% of a core\n", preset, ns, ns*benchRate/1e7)
			}
		}
		if *asJSON {
			return printJSON(cmd.OutOrStdout(), rows)
		}
		return nil
	}
	return cmd
}

func benchGuitar(path string) ([]float32, error) {
	guitar := audio.Riff(4 * benchRate)
	if path == "" {
		return guitar, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	reader, err := wav.NewReader(file, path)
	if err != nil {
		return nil, err
	}
	frames, err := wav.NewMono(reader, benchRate).Read(guitar)
	if frames < benchRate/10 && (err == nil || errors.Is(err, io.EOF)) {
		return nil, fmt.Errorf("%s is too short to time; give it a tenth of a second or more", path)
	}
	return guitar[:frames], err
}
