package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"treadle/firmware/remote"
)

// reach asks the running pedal, or else the state folder. Naming only one of
// --socket and --state chooses it.
func reach(cmd *cobra.Command, pedal func(remote.Client) error, folder func(state string) error) error {
	bySocket, byState := cmd.Flags().Changed("socket"), cmd.Flags().Changed("state")
	if bySocket || !byState {
		err := pedal(remote.Client(cmd.Flag("socket").Value.String()))
		if bySocket && !byState || !errors.Is(err, remote.ErrNoPedal) {
			return err
		}
	}
	return folder(cmd.Flag("state").Value.String())
}

// withFile opens a file to send, of at most so many bytes. A pipe, or - for standard
// input, goes through a temporary file, since the size is sent first.
func withFile(cmd *cobra.Command, path string, most int64, use func(*io.SectionReader) error) error {
	from := cmd.InOrStdin()
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		switch info, err := file.Stat(); {
		case err != nil:
			return err
		case info.IsDir():
			return fmt.Errorf("%s is a folder; name the files in it, or a zip file", path)
		case info.Mode().IsRegular():
			return useWithin(path, io.NewSectionReader(file, 0, info.Size()), most, use)
		}
		from = file
	}
	spool, err := os.CreateTemp("", "treadle-")
	if err != nil {
		return err
	}
	defer os.Remove(spool.Name())
	defer spool.Close()
	size, err := io.Copy(spool, io.LimitReader(from, most+1))
	if err != nil {
		return err
	}
	return useWithin(path, io.NewSectionReader(spool, 0, size), most, use)
}

func useWithin(path string, file *io.SectionReader, most int64, use func(*io.SectionReader) error) error {
	if file.Size() > most {
		return fmt.Errorf("%s is too large; the limit is %d MiB", path, most>>20)
	}
	return use(file)
}
