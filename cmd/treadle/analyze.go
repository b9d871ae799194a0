package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"treadle/board/wav"
	"treadle/cmd/treadle/internal/plot"
	"treadle/cmd/treadle/internal/staged"
	"treadle/firmware/analysis"
)

func init() { commands = append(commands, newAnalyzeCommand) }

type analyzeJob struct {
	voice, plot, csv string
	gateDB           float64
}

func newAnalyzeCommand() *cobra.Command {
	var job analyzeJob
	cmd := &cobra.Command{
		Use:     "analyze VOICE",
		Aliases: []string{"analyse"},
		GroupID: groupPlay,
		Short:   "Compare the voice descriptors on a recording",
		Long: `Run all six voice descriptors over a WAV file of any length, or - for a pipe.
It draws their curves under the spectrogram, writes their values for each
millisecond as CSV, and prints what each costs on this machine. With neither
--plot nor --csv, both go into the current folder, named after the recording.`,
		Example: `  treadle analyze wa.wav        # writes wa-descriptors.png and wa-descriptors.csv
  treadle analyze stage.wav --gate -35 --plot stage.png`,
		Args: cobra.ExactArgs(1),
	}
	flags := cmd.Flags()
	flags.StringVar(&job.plot, "plot", "", "draw the curves to a PNG `FILE`")
	flags.StringVar(&job.csv, "csv", "", "write the values to a CSV `FILE`")
	flags.Float64Var(&job.gateDB, "gate", analysis.DefaultGateDB, "try a voice.gate_db, from -80 to -10 `DB`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		job.voice = args[0]
		if job.plot == "" && job.csv == "" {
			stem := strings.TrimSuffix(filepath.Base(job.voice), filepath.Ext(job.voice))
			if job.voice == "-" {
				stem = "voice"
			}
			job.plot, job.csv = stem+"-descriptors.png", stem+"-descriptors.csv"
		}
		switch {
		case !(job.gateDB >= -80 && job.gateDB <= -10):
			return usagef("--gate %v is out of range; it takes -80 to -10 dB", job.gateDB)
		case job.plot == "-" || job.csv == "-":
			return usagef("standard output carries the costs; give --plot and --csv the names of files")
		case sameFile(job.plot, job.voice) || sameFile(job.csv, job.voice):
			return usagef("%s is the recording, and would be overwritten; give the output another name", job.voice)
		case sameFile(job.plot, job.csv):
			return usagef("--plot and --csv both name %s; give each its own file", job.plot)
		}
		return job.run(cmd)
	}
	return cmd
}

func (job analyzeJob) run(cmd *cobra.Command) error {
	source, name := cmd.InOrStdin(), "standard input"
	if job.voice != "-" {
		file, err := os.Open(job.voice)
		if err != nil {
			return err
		}
		defer file.Close()
		source, name = file, job.voice
	}
	reader, err := wav.NewReader(source, name)
	if err != nil {
		return err
	}
	var outputs [2]*staged.File
	for i, path := range []string{job.plot, job.csv} {
		if path != "" {
			if outputs[i], err = staged.Create(path); err != nil {
				return err
			}
			defer outputs[i].Discard()
		}
	}
	summaries, err := job.write(cmd, wav.NewMono(reader, analysis.Rate), filepath.Base(name), outputs[0], outputs[1])
	if err != nil {
		return err
	}
	if err := staged.Commit(outputs[:]...); err != nil {
		return err
	}
	warn(cmd, reader.Warning())
	if summaries[0].Heard == 0 {
		warn(cmd, fmt.Sprintf("no voice in %s is above the gate of %v dB; record louder, or lower --gate", name, job.gateDB))
	}
	return job.report(cmd.OutOrStdout(), summaries)
}

// write fills the picture and the table, either of which may be nil.
func (job analyzeJob) write(cmd *cobra.Command, voice *wav.Mono, title string, png, csv *staged.File) ([]analysis.Summary, error) {
	var tracks []plot.Track
	for _, d := range analysis.Descriptors() {
		tracks = append(tracks, plot.Track(d))
	}
	picture, table := plot.NewVoice(analysis.Rate, tracks), bufio.NewWriter(io.Discard)
	if csv != nil {
		table.Reset(csv)
	}
	_, _ = table.WriteString(analysis.CSVHeader()) // a failure comes back from the next Write
	var line []byte
	summaries, err := analysis.Follow(cmd.Context(), voice.Read, job.gateDB, func(now analysis.Moment) (err error) {
		if png != nil {
			picture.Add(now.Sound, now.Values, now.Sweeps)
		}
		if csv != nil {
			line = now.AppendCSV(line[:0])
			_, err = table.Write(line)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if err := table.Flush(); err != nil || png == nil {
		return summaries, err
	}
	return summaries, picture.WritePNG(png, title)
}

func (job analyzeJob) report(w io.Writer, summaries []analysis.Summary) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%-10s  %5s  %9s  %12s  %13s\n", "DESCRIPTOR", "OPEN", "MEAN COST", "SLOWEST COST", "OF THE BUFFER")
	for i, d := range analysis.Descriptors() {
		s := summaries[i]
		fmt.Fprintf(out, "%-10s  %4.0f%%  %6.1f µs  %9.1f µs  %12.2f%%\n", d.Name, 100*s.Open,
			s.Mean.Seconds()*1e6, s.Slowest.Seconds()*1e6, 100*s.Slowest.Seconds()/analysis.Buffer.Seconds())
	}
	fmt.Fprintf(out, "\nOPEN is the share of the %.2f s of voice with the sweep past halfway.\n", float64(summaries[0].Heard)/1000)
	fmt.Fprintln(out, "Costs are for a buffer of 64 frames at 48 kHz, on this machine.")
	for _, path := range []string{job.plot, job.csv} {
		if path != "" {
			fmt.Fprintln(out, "Wrote", path)
		}
	}
	return out.Flush()
}
