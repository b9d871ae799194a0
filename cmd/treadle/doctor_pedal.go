package main

import (
	"cmp"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"treadle/board/health"
	"treadle/firmware/remote"
)

// doctorPedal reports what only a running pedal can know: whether buffers flow.
// Its warnings are passed on, but for those that the other findings already give.
func doctorPedal(s *remote.Status, unreached error, others []health.Finding) []health.Finding {
	finding := func(verdict health.Verdict, text string) health.Finding {
		says, mend, _ := strings.Cut(text, "; ")
		if strings.Contains(mend, "'treadle doctor'") {
			mend = "mend what else is found here, then replug the card, without a hub if you can"
		}
		return health.Finding{Topic: "pedal", Verdict: verdict, Says: says, Mend: mend}
	}
	switch {
	case unreached != nil:
		return []health.Finding{finding(health.Broken, unreached.Error())}
	case s == nil:
		return []health.Finding{finding(health.Doubtful, "none is running, so sound is not known to flow; "+
			"start it (sudo systemctl start treadle, or treadle run), and ask again")}
	case s.State != "playing":
		return []health.Finding{finding(health.Broken, "no sound is flowing: "+s.Reason)}
	}
	room := fmt.Sprintf("%d frames", s.Audio.Buffer)
	if s.Audio.Periods > 0 {
		room += fmt.Sprintf(" x %d periods", s.Audio.Periods)
	}
	findings := []health.Finding{{Topic: "pedal", Verdict: health.Good,
		Says: fmt.Sprintf("sound flows through %s at %d Hz, %s, with %d xruns", s.Audio.Device, s.Audio.Rate, room, s.Audio.Xruns)}}
	for _, warning := range s.Warnings {
		f := finding(health.Doubtful, warning)
		switch {
		case strings.Contains(f.Says, "keeps dropping out"):
			findings[0] = finding(health.Broken, warning)
		case strings.Contains(warning, "'treadle doctor' shows"):
		case !slices.ContainsFunc(others, func(o health.Finding) bool { return o.Says == f.Says }):
			findings = append(findings, f)
		}
	}
	return findings
}

// doctorLastFailure reads what the systemd unit leaves after an unclean exit.
func doctorLastFailure(root fs.FS) []health.Finding {
	const topic, file = "last failure", "var/log/treadle/last-failure"
	text, err := fs.ReadFile(root, file)
	if err != nil {
		return nil
	}
	reason, _, _ := strings.Cut(strings.TrimSpace(string(text)), "\n")
	return []health.Finding{{Topic: topic, Verdict: health.Doubtful, Says: cmp.Or(reason, "the pedal failed, and the reason was lost"),
		Mend: "its last words are in /" + file + "; to clear this, run: sudo rm /" + file}}
}
