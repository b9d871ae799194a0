package deploy

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// onLaptop runs a command with the real tools, not the stand-ins.
func onLaptop(dir string, args ...string) (string, error) {
	cmd := exec.Command("env", args...)
	cmd.Dir, cmd.Env = dir, []string{"PATH=" + laptopPath}
	out, err := cmd.CombinedOutput()
	return string(out), err
}

func TestMakeFlashKeepsHostAndBoardAsText(t *testing.T) {
	rules, err := filepath.Abs("deploy.mk")
	if err != nil {
		t.Fatal(err)
	}
	laptop := standIn{t, t.TempDir()}
	laptop.write("bin/treadle", "#!/bin/sh\nprintf '%s\\n' \"$@\"\n")
	if err := os.Chmod(laptop.path("bin/treadle"), 0o755); err != nil {
		t.Fatal(err)
	}
	flash := []string{"make", "--silent", "--file", rules, "--old-file=build", "--old-file=pi", "NEED=true", "flash"}

	for _, text := range []string{"pi@stand-in", "-v", `it's "my" pi; touch ran`, "$(shell touch ran)", "`touch ran`$$HOME #1"} {
		out, err := onLaptop(laptop.root, append(flash, "HOST="+text, "BOARD="+text)...)
		if want := "flash\n--builds\nbin\n--board=" + text + "\n--\n" + text + "\n"; out != want {
			t.Errorf("make ran %q, %v; want %q", out, err, want)
		}
		if _, err := os.Stat(laptop.path("ran")); err == nil {
			t.Fatalf("%q was run as code", text)
		}
	}
	if out, err := onLaptop(laptop.root, append([]string{"HOST=this-laptop"}, flash...)...); err == nil || !strings.Contains(out, "Name the Pi") {
		t.Errorf("with only the shell's own HOST, make said %q", out)
	}
}

func TestPackageVersionsSortAsTheCommitsDo(t *testing.T) {
	before := "0~"
	for _, commit := range [][2]string{
		{"fde78c4", "20260101"}, {"1234567", "20260102"}, {"1234567-dirty", "20260102"}, {"my_build 2", "20260103"},
		{"v0.1.0"}, {"v0.1.0-dirty"}, {"v0.1.0-9-gfde78c4"}, {"v0.1.0-10-g1234567"}, {"v0.1.0-10-g1234567-dirty"},
		{"v1.0.0-rc1"}, {"v1.0.0-rc1-3-gfde78c4"}, {"v1.0.0"}, {"1.0.1"},
	} {
		version, _ := onLaptop(".", "scripts/debian-version", commit[0], commit[1])
		version = strings.TrimSpace(version)
		// dpkg also prints a warning for a version that is not valid.
		if out, err := onLaptop(".", "dpkg", "--compare-versions", before, "lt", version); err != nil || out != "" {
			t.Errorf("%s became %s, which does not follow %s: %s", commit[0], version, before, out)
		}
		before = version
	}
}

func TestMakeInstallLeavesProgramsThatOutliveTheClone(t *testing.T) {
	here, err := filepath.Abs(".")
	if err != nil {
		t.Fatal(err)
	}
	laptop := standIn{t, t.TempDir()}
	for _, name := range []string{"treadle", "treadle-arm64", "treadle-armhf"} {
		laptop.write("clone/bin/"+name, "#!/bin/sh\necho "+name+"\n")
	}
	if err := os.Symlink(here, laptop.path("clone/deploy")); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args       []string
		said, left string
	}{
		{[]string{"install-pi", "PREFIX=~/my gear"}, "my gear/bin to your PATH",
			"my gear/bin/treadle\nmy gear/lib/treadle/treadle-arm64\nmy gear/lib/treadle/treadle-armhf\n"},
		{[]string{"install", "PREFIX=" + laptop.path("home/my gear")}, "Installed", "my gear/bin/treadle\n"},
		{[]string{"uninstall", "PREFIX=~/my gear"}, "", ""},
		{[]string{"install", "DESTDIR=" + laptop.path("home/staged")}, "Installed", "staged/usr/local/bin/treadle\n"},
	} {
		command := []string{"HOME=" + laptop.path("home"), "make", "--silent", "--file=deploy/deploy.mk", "--old-file=build", "--old-file=pi"}
		said, err := onLaptop(laptop.path("clone"), append(command, c.args...)...)
		left, _ := onLaptop(laptop.root, "sh", "-c", `find home -type f -perm 755 -printf '%P\n' | sort`)
		if err != nil || !strings.Contains(said, c.said) || left != c.left {
			t.Fatalf("make %q said %q, %v, and left %q; want %q and %q", c.args, said, err, left, c.said, c.left)
		}
	}
	laptop.remove("clone")
	if out, err := onLaptop("/", "PATH="+laptop.path("home/staged/usr/local/bin"), "treadle"); out != "treadle\n" {
		t.Errorf("the installed program said %q, %v", out, err)
	}
}
