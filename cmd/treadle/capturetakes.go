package main

import (
	"bufio"
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"treadle/cmd/treadle/internal/capture"
)

// captureFiles reads one take at a time. The first file is the dry one.
func captureFiles(cmd *cobra.Command, files []string) (takes capture.Takes, err error) {
	var dry capture.Recording
	for i, path := range files {
		recording, warning, err := capture.Read(path)
		if err = cmp.Or(err, cmd.Context().Err()); err != nil {
			return nil, err
		}
		if warn(cmd, warning); i == 0 {
			dry = recording
		} else if err := takes.Add(dry, recording); err != nil {
			return nil, err
		}
	}
	return takes, nil
}

// record asks again for a take that is refused, so that the good ones are not lost.
func (job captureJob) record(cmd *cobra.Command) (takes capture.Takes, err error) {
	const mostTries = 3
	layers, err := job.unit.stored(cmd)
	if err != nil {
		return nil, err
	}
	if layers.Flags.Audio.Device = job.device; job.input != 0 {
		layers.Flags.Audio.Inputs = []int{job.input}
	}
	values, _ := layers.Resolve()
	loop, err := capture.OpenLoop(cmd.Context(), values.Audio)
	if err != nil {
		return nil, err
	}
	defer loop.Close()
	keyboard := bufio.NewReader(cmd.InOrStdin())
	for tries := 1; len(takes) < job.takes; tries++ {
		fmt.Fprintf(cmd.ErrOrStderr(), "Put the treadle %s, hold it still, and press Enter.\n", capturePlace(len(takes), job.takes-1))
		if err := awaitEnter(cmd.Context(), keyboard); err != nil {
			return nil, err
		}
		dry, take, err := loop.Sweep(cmd.Context(), fmt.Sprint("take ", len(takes)+1), job.levelDB)
		if err != nil {
			return nil, err
		}
		switch refusal := takes.Add(dry, take); {
		case refusal == nil:
			tries = 0
		case tries == mostTries:
			return nil, refusal
		default:
			warn(cmd, refusal.Error())
		}
	}
	return takes, nil
}

func capturePlace(step, steps int) string {
	switch {
	case step == 0:
		return "at the heel"
	case step == steps:
		return "at the toe"
	case 2*step == steps:
		return "halfway"
	}
	return fmt.Sprintf("%d/%d of the way to the toe", step, steps)
}
