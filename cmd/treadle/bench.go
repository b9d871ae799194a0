package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"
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
many passes over each part of four seconds of guitar.`,
		Example: "  treadle bench\n  treadle bench v847 auto-wah --json\n  treadle bench --blocks",
	}
	asJSON := cmd.Flags().Bool("json", false, "print JSON")
	play := cmd.Flags().String("play", "", "use the start of this WAV `FILE` in place of the built-in riff")
	blocks := cmd.Flags().Bool("blocks", false, "time each block alone in the chain, and then all at once, in place of presets")
	length := seconds(200 * time.Millisecond)
	cmd.Flags().Var(&length, "duration", "the `TIME` to spend on each preset")

	cmd.RunE = func(cmd *cobra.Command, presets []string) error {
		guitar, err := benchGuitar(*play)
		if err != nil {
			return err
		}
		boards, err := benchBoards(presets, *blocks)
		if err != nil {
			return err
		}
		type row struct {
			Preset string  `json:"preset"`
			NS     float64 `json:"ns_per_frame"`
		}
		var rows []row
		for _, b := range boards {
			ns, err := firmware.BenchBoard(b.preset, strings.Fields(b.changes), b.channels, guitar, time.Duration(length))
			if err = errors.Join(err, cmd.Context().Err()); err != nil {
				return err
			}
			if rows = append(rows, row{b.name, math.Round(100*ns) / 100}); !*asJSON {
				fmt.Fprintf(cmd.OutOrStdout(), "%-18s %7.2f ns a frame  %6.3f%% of a core\n", b.name, ns, ns*benchRate/1e7)
			}
		}
		if *asJSON {
			return printJSON(cmd.OutOrStdout(), rows)
		}
		return nil
	}
	return cmd
}

type benchBoard struct {
	name, preset, changes string
	channels              int
}

// benchBoards is the presets, or the blocks, that are named; or all of them.
func benchBoards(names []string, blocks bool) (boards []benchBoard, err error) {
	if !blocks {
		if len(names) == 0 {
			names = firmware.FactoryPresets()
		}
		for _, name := range names {
			boards = append(boards, benchBoard{name, name, "", 1})
		}
		return boards, nil
	}
	const eq = "eq.enabled=true eq.low_cut_hz=80 eq.bass_db=3 eq.mid_db=-4 eq.treble_db=2 eq.high_cut_hz=8000 "
	alone := func(name, changes string, channels int) {
		boards = append(boards, benchBoard{name, "v847", "wah.enabled=false " + changes, channels})
	}
	alone("nothing", "", 1)
	for _, block := range []string{"gate", "comp", "pitch", "fuzz", "drive", "cab"} {
		alone(block, block+".enabled=true", 1)
	}
	alone("eq", eq, 1)
	for _, b := range [][]string{{"chorus", "chorus", "vibe"}, {"delay", "digital", "analog", "tape"}, {"reverb", "room", "plate", "spring"}} {
		for _, style := range b[1:] {
			alone(style, fmt.Sprintf("%s.enabled=true %s.style=%s", b[0], b[0], style), 2)
		}
	}
	alone("looper", "looper.record looper.overdub", 2)
	// The costliest style of each, and every block but the circuits, the amp and the cab.
	boards = append(boards, benchBoard{"pedalboard", "v847", eq + `gate.enabled=true comp.enabled=true pitch.enabled=true mod.effect=phaser
		chorus.enabled=true chorus.style=vibe delay.enabled=true delay.style=tape delay.spread=1 reverb.enabled=true looper.record looper.overdub`, 2})
	for _, name := range names {
		if !slices.ContainsFunc(boards, func(b benchBoard) bool { return b.name == name }) {
			return nil, usagef("%q is not timed by --blocks; leave it out to see those that are", name)
		}
	}
	return slices.DeleteFunc(boards, func(b benchBoard) bool { return len(names) > 0 && !slices.Contains(names, b.name) }), nil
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
