package main

import (
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"treadle/board/wav"
	"treadle/cmd/treadle/internal/offline"
)

func init() { commands = append(commands, newRenderCommand) }

func newRenderCommand() *cobra.Command {
	var job offline.Job
	var format string
	cmd := &cobra.Command{
		Use:     "render IN OUT",
		GroupID: groupPlay,
		Short:   "Put a WAV file through the pedal",
		Long: `Put a WAV file through the pedal, with a MIDI file as the foot. The output keeps
the input's rate, channels and length, and appears only when it is whole.
IN or OUT may be - for a pipe. Of the state folder, only its amps and cabs are read.`,
		Example: `  treadle render guitar.wav wah.wav --preset auto-wah --plot wah.png
  treadle render guitar.wav wah.wav --midi foot.mid --set wah.q=6
  treadle render guitar.wav talk.wav --preset wahwactor --voice wa.wav`,
		Args: cobra.ExactArgs(2),
	}
	setupFlags(cmd, &job.Setup)
	state := stateFlag(cmd)
	flags := cmd.Flags()
	flags.StringVar(&job.MIDI, "midi", "", "a MIDI `FILE` that works the pedal")
	flags.StringVar(&job.Voice, "voice", "", "a WAV `FILE` of the voice, at any rate")
	flags.IntVar(&job.Buffer, "buffer", 1024, "the `FRAMES` processed at a time; it does not change the output")
	flags.IntVar(&job.Channels, "channels", 0, "the output's channels, `N`: 2 lets a chorus, delay or reverb widen a mono guitar (default the input's)")
	flags.StringVar(&format, "format", "", "the output's sample `FORMAT`: s16, s24 or f32 (default the input's)")
	flags.BoolVar(&job.Normalize, "normalize", false, "scale the peak to just under full scale")
	flags.StringVar(&job.Trace, "trace", "", "write the sweep, frequency, volume and mode of each millisecond to a CSV `FILE`")
	flags.StringVar(&job.Plot, "plot", "", "draw the input, the sweep and the output's spectrogram to a PNG `FILE`")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions([]string{"s16", "s24", "f32"}, cobra.ShellCompDirectiveNoFileComp))

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		job.In, job.Out, job.Library = args[0], args[1], *state
		job.Stdin, job.Stdout, job.Progress = cmd.InOrStdin(), cmd.OutOrStdout(), cmd.ErrOrStderr()
		if job.In == "" || job.Out == "" {
			return usagef("IN and OUT need a file's name, or - for a pipe")
		}
		if job.Trace == "-" || job.Plot == "-" || job.Voice == "-" || job.MIDI == "-" {
			return usagef("only IN and OUT can be -; give the other flags a file")
		}
		if job.Buffer < 1 || job.Buffer > 1<<16 {
			return usagef("--buffer %d is out of range; it takes 1 to 65536 frames", job.Buffer)
		}
		if cmd.Flags().Changed("channels") && job.Channels != 1 && job.Channels != 2 {
			return usagef("--channels %d is out of range; it takes 1 or 2", job.Channels)
		}
		if format != "" {
			encoding, err := wav.ParseEncoding(format)
			if err != nil {
				return usagef("--format: %w", err)
			}
			job.Encoding = &encoding
		}
		// OUT may replace IN, but no output may replace anything else.
		named := []string{job.Trace, job.Plot, job.Out, job.MIDI, job.Voice, job.Preset, job.Controls}
		for i, output := range named[:3] {
			others := named[i+1:]
			if i < 2 {
				others = append([]string{job.In}, others...)
			}
			for _, other := range others {
				if sameFile(output, other) {
					return usagef("%s is named twice, and would be overwritten; give each output its own name", output)
				}
			}
		}
		warnings, err := job.Run(cmd.Context())
		warn(cmd, warnings...)
		return err
	}
	return cmd
}

// sameFile is false for what is not a file's name, and for devices such as /dev/null.
func sameFile(a, b string) bool {
	if a == "" || b == "" || a == "-" || b == "-" {
		return false
	}
	first, err := os.Stat(a)
	if err != nil {
		a, _ = filepath.Abs(a)
		b, _ = filepath.Abs(b)
		return a == b
	}
	second, err := os.Stat(b)
	return err == nil && first.Mode().IsRegular() && os.SameFile(first, second)
}
