package deploy

import (
	"io/fs"
	"slices"
	"strings"
)

// systemFiles returns what the Pi needs beside a release, by path from its root.
// They suit every release, so a rollback leaves them.
func systemFiles() map[string][]byte {
	files := map[string][]byte{}
	_ = fs.WalkDir(piFiles, "pi/system", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[strings.TrimPrefix(path, "pi/system/")] = piFile(strings.TrimPrefix(path, "pi/"))
		}
		return err // an embedded folder cannot fail
	})
	return files
}

func (p *plan) system() {
	files := systemFiles()
	sums := checksums(files)
	if p.pi["system"] == string(sums) {
		return
	}
	for name, data := range files {
		p.files["system/"+name] = data
	}
	p.files["system/SHA256SUMS"] = sums
	p.add("system", "set up the sequencer, the mixer, the governor, the radios' rights and the record of failures")
}

func (p *plan) account() {
	ready := slices.Contains(p.pi.words("login-groups"), "treadle")
	for line := range strings.Lines(string(piFile("sysusers.conf"))) {
		if group, ok := strings.CutPrefix(strings.TrimSpace(line), "m treadle "); ok {
			ready = ready && slices.Contains(p.pi.words("pedal-groups"), group)
		}
	}
	if !ready {
		p.files["login"] = []byte(p.pi.last("login"))
		p.add("account", "set up the user treadle, and let %s control the pedal", p.pi.last("login"))
	}
}
