package offline

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress is a bar on a terminal, and nothing anywhere else.
type progress struct{ bar *progressbar.ProgressBar }

// newProgress takes -1 for a length that is not known.
func newProgress(w io.Writer, frames int64) progress {
	if file, ok := w.(*os.File); !ok || frames == 0 || !term.IsTerminal(int(file.Fd())) {
		return progress{}
	}
	return progress{progressbar.NewOptions64(frames,
		progressbar.OptionSetWriter(w),
		progressbar.OptionSetDescription("rendering"),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionClearOnFinish(),
	)}
}

func (p progress) add(frames int) {
	if p.bar != nil {
		_ = p.bar.Add(frames)
	}
}

func (p progress) clear() {
	if p.bar != nil {
		_ = p.bar.Finish()
	}
}
