package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"treadle/board"
	"treadle/board/audio"
)

func init() { commands = append(commands, newDevicesCommand) }

func newDevicesCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "devices",
		GroupID: groupUnit,
		Short:   "List this machine's audio, MIDI, GPIO and SPI devices",
		Long: "List this machine's audio, MIDI, GPIO and SPI devices.\n\n" +
			"Any part of a name will do for a flag or for 'treadle config set'. Leave out the\n" +
			"numbers in (hw:1,0), which change when a device is plugged in again.",
		Example: "  treadle devices",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			cards, err := audio.Devices()
			return devicesPrint(cmd.OutOrStdout(), cards, err, board.Devices())
		},
	}
}

// devicesPrint lists the other devices even when the sound system has failed.
func devicesPrint(w io.Writer, cards []audio.Device, cardsErr error, others []board.Device) error {
	rows := map[string][][2]string{}
	for _, card := range cards {
		rows["audio"] = append(rows["audio"], [2]string{card.Name, devicesAboutCard(card)})
	}
	for _, d := range others {
		about := d.Path
		if d.Header {
			about += ", the header's pins"
		}
		if d.Problem != "" {
			about += ": " + d.Problem
		}
		rows[d.Kind] = append(rows[d.Kind], [2]string{cmp.Or(d.Name, "unnamed"), about})
	}
	noCard := "none; plug in a USB sound card"
	if cardsErr != nil {
		noCard = "none: " + cardsErr.Error()
	}

	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, section := range []struct{ kind, heading, none string }{
		{"audio", "Audio (--audio NAME)", noCard},
		{"midi", "MIDI (--midi NAME)", "none; plug in a USB controller"},
		{"midi-out", "MIDI out (--midi-out NAME)", ""},
		{"keys", "Keyboards and key pedals (--keys NAME)", ""},
		{"serial", "Serial ports, for DIN MIDI (--midi PATH)", "none"},
		{"gpio", "GPIO", "none"},
		{"spi", "SPI", "none"},
	} {
		if len(rows[section.kind]) == 0 && section.none == "" {
			continue
		}
		fmt.Fprintln(table, section.heading)
		if len(rows[section.kind]) == 0 {
			fmt.Fprintln(table, " ", section.none)
		}
		for _, row := range rows[section.kind] {
			fmt.Fprintf(table, "  %s\t%s\n", printable(row[0]), printable(row[1]))
		}
	}
	return table.Flush()
}

func devicesAboutCard(card audio.Device) string {
	about := []string{card.System}
	if card.USB {
		about = append(about, "USB")
	}
	if card.Rate > 0 {
		about = append(about, fmt.Sprintf("%d in, %d out, %d Hz", card.Inputs, card.Outputs, card.Rate))
	}
	if card.Busy != "" {
		about = append(about, "held by "+card.Busy)
	}
	return strings.Join(about, ", ")
}
