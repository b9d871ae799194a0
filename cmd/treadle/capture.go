package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"treadle/cmd/treadle/internal/capture"
	"treadle/cmd/treadle/internal/plot"
	"treadle/cmd/treadle/internal/staged"
)

func init() { commands = append(commands, newCaptureCommand) }

type captureJob struct {
	out, plot    string
	takes, input int
	levelDB      float64
	device       string
	unit         *unitPlaces
}

func newCaptureCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "capture [DRY TAKE TAKE TAKE...] --out PRESET",
		GroupID: groupPlay,
		Short:   "Clone your own wah as a preset",
		Long: `Clone a real wah. Give a dry WAV file, and three or more takes of it played
through the wah, from heel to toe in even steps.

With no files it records them itself. Stop the pedal, turn the card's direct
monitoring off, and join its output to the wah and the wah to the guitar's input.
It asks for each position in turn; with no keyboard, it waits three seconds.`,
		Example: `  treadle capture dry.wav heel.wav half.wav toe.wav --out mine.toml --plot mine.png
  treadle capture --out mine.toml`,
	}
	job, flags := captureJob{unit: unitFlags(cmd)}, cmd.Flags()
	cardFlag(cmd, &job.device)
	flags.StringVar(&job.out, "out", "", "write the preset to this `FILE`")
	flags.StringVar(&job.plot, "plot", "", "draw each measured response under its fitted one, to a PNG `FILE`")
	flags.IntVar(&job.takes, "takes", 5, "how many positions `N` to record, from 3 to 15")
	flags.IntVar(&job.input, "input", 0, "the input `N` that the wah goes to, from 1 (default as 'treadle config' shows)")
	flags.Float64Var(&job.levelDB, "level", -30, "the sweep's level, from -60 to 0 `DBFS`")
	cmd.RunE = func(cmd *cobra.Command, files []string) error {
		if err := job.check(cmd, files); err != nil {
			return err
		}
		return job.run(cmd, files)
	}
	return cmd
}

func (job captureJob) check(cmd *cobra.Command, files []string) error {
	for _, file := range files {
		if sameFile(job.out, file) || sameFile(job.plot, file) {
			return usagef("%s is a recording, and would be overwritten; give the output another name", file)
		}
	}
	live := []string{"takes", "input", "level", "audio"}
	switch given := slices.IndexFunc(live, cmd.Flags().Changed); {
	case job.out == "":
		return usagef("say where the preset goes, with --out FILE")
	case job.out == "-" || job.plot == "-":
		return usagef("standard output carries the fit; give --out and --plot the names of files")
	case sameFile(job.out, job.plot):
		return usagef("--out and --plot both name %s; give each its own file", job.out)
	case len(files) > 0 && len(files) <= capture.LeastTakes:
		return usagef("give the dry file and at least three takes, from heel to toe; or no files, to record them")
	case len(files) > 0 && given >= 0:
		return usagef("--%s is for recording through the card; leave it out, or the files", live[given])
	case job.takes < capture.LeastTakes || job.takes > 15:
		return usagef("--takes %d is out of range; it takes 3 to 15", job.takes)
	case !(job.levelDB >= -60 && job.levelDB <= 0):
		return usagef("--level %v is out of range; it takes -60 to 0 dBFS", job.levelDB)
	}
	return nil
}

func (job captureJob) run(cmd *cobra.Command, files []string) error {
	// A path that cannot be written is found before the player has gone to any trouble.
	preset, err := staged.Create(job.out)
	if err != nil {
		return err
	}
	defer preset.Discard()
	var picture *staged.File
	if job.plot != "" {
		if picture, err = staged.Create(job.plot); err != nil {
			return err
		}
		defer picture.Discard()
	}
	var takes capture.Takes
	if len(files) > 0 {
		takes, err = captureFiles(cmd, files)
	} else {
		takes, err = job.record(cmd)
	}
	if err != nil {
		return err
	}
	clone, err := takes.Fit()
	if err != nil {
		return err
	}
	if _, err := preset.Write(clone.Preset()); err != nil {
		return fmt.Errorf("cannot write %s: %w", job.out, err)
	}
	if picture != nil {
		if err := job.draw(picture, clone); err != nil {
			return fmt.Errorf("cannot write %s: %w", job.plot, err)
		}
	}
	if err := staged.Commit(preset, picture); err != nil {
		return err
	}
	if clone.DB > 1.5 {
		warn(cmd, "the fit is loose; keep the steps even and the level the same, and play into the wah more softly")
	}
	return job.report(cmd.OutOrStdout(), clone)
}

func (job captureJob) draw(w io.Writer, clone *capture.Clone) error {
	var matches []plot.Match
	for _, m := range clone.Matches {
		matches = append(matches, plot.Match{Name: filepath.Base(m.Name), Hz: m.Hz, Measured: m.Measured, Fitted: m.Fitted})
	}
	return plot.Fit(w, fmt.Sprintf("%s, within %.2f dB of the wah", filepath.Base(job.out), clone.DB), matches)
}

func (job captureJob) report(w io.Writer, clone *capture.Clone) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(out, "TAKE\tPEAK\tFIT")
	for _, m := range clone.Matches {
		fmt.Fprintf(out, "%s\t%4.0f Hz\t%.2f dB\n", printable(m.Name), m.PeakHz, m.DB)
	}
	fmt.Fprintf(out, "\nThe clone is within %.2f dB of the takes (RMS, 100 Hz to 5 kHz).\n", clone.DB)
	if job.plot != "" {
		fmt.Fprintln(out, "Wrote", printable(job.plot))
	}
	fmt.Fprintf(out, "Wrote %s; 'treadle preset import' puts it on the pedal.\n", printable(job.out))
	return out.Flush()
}
