package spice

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/dsp/fourier"

	"treadle/dsp/internal/circuit"
)

// stepsPerFrame is the least number of ngspice's own steps.
const stepsPerFrame = 8

// Point is a gain for small signals.
type Point struct{ Hz, DB float64 }

// Response is a netlist's gain at 100 frequencies a decade, from 100 Hz to 5 kHz.
func Response(netlist string) ([]Point, error) {
	rows, err := run(fmt.Sprintf("%sVin %d 0 dc 0 ac 1", netlist, circuit.In), "ac dec 100 100 5k", "vdb", "")
	points := make([]Point, len(rows))
	for i, row := range rows {
		points[i] = Point{row[0], row[1]}
	}
	return points, err
}

// Play sends volts through a netlist, which starts at rest. They should fade in and out.
func Play(netlist string, volts []float64, rate float64) ([]float64, error) {
	fine, step := resample(volts, stepsPerFrame*len(volts)), 1/(rate*stepsPerFrame)
	fine[0] = 0
	var input strings.Builder
	for i, v := range fine {
		fmt.Fprintf(&input, "%.9e %.7e\n", float64(i)*step, v)
	}
	source := fmt.Sprintf("Ain %%v([%d]) take\n.model take filesource (file=\"in.txt\" amploffset=[0] amplscale=[1])", circuit.In)
	analysis := fmt.Sprintf("tran %.9e %.9e 0 %[1]e\nlinearize v(%[3]d)", step, float64(len(fine)-1)*step, circuit.Out)
	rows, err := run(netlist+source, analysis, "v", input.String())
	if err != nil {
		return nil, err
	}
	if len(rows) < len(fine)-1 {
		return nil, fmt.Errorf("ngspice gave up after %d of %d steps", len(rows), len(fine))
	}
	for i := range fine {
		fine[i] = rows[min(i, len(rows)-1)][1]
	}
	return resample(fine, len(volts)), nil
}

// resample stretches x to n samples through its spectrum, and so shares nothing with the pedal's filters.
func resample(x []float64, n int) []float64 {
	spectrum := make([]complex128, n/2+1)
	copy(spectrum, fourier.NewFFT(len(x)).Coefficients(nil, x)[:min(len(x), n)/2])
	y := fourier.NewFFT(n).Sequence(nil, spectrum)
	for i := range y {
		y[i] /= float64(len(x))
	}
	return y
}

// run returns the time or frequency of each step of an analysis, and a measure of the output.
func run(netlist, analysis, measure, input string) ([][2]float64, error) {
	folder, err := os.MkdirTemp("", "treadle-spice")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	if err := os.WriteFile(filepath.Join(folder, "in.txt"), []byte(input), 0o600); err != nil {
		return nil, err
	}
	ngspice := exec.Command("ngspice", "-n", "-b")
	ngspice.Dir = folder
	// Its threads only spin, on so small a circuit.
	ngspice.Stdin = strings.NewReader(fmt.Sprintf(
		"pedal\n%s\n.options reltol=1e-5\n.control\nset num_threads=1\n%s\nwrdata out.txt %s(%d)\nquit\n.endc\n.end\n",
		netlist, analysis, measure, circuit.Out))
	said, err := ngspice.CombinedOutput()
	if err != nil {
		return nil, fmt.Errorf("cannot run ngspice, which `make test` installs: %w\n%s", err, said)
	}
	text, err := os.ReadFile(filepath.Join(folder, "out.txt"))
	if err != nil {
		return nil, fmt.Errorf("ngspice wrote no answer:\n%s", said)
	}
	numbers := strings.Fields(string(text))
	rows := make([][2]float64, len(numbers)/2)
	for i := range 2 * len(rows) {
		if rows[i/2][i%2], err = strconv.ParseFloat(numbers[i], 64); err != nil {
			return nil, err
		}
	}
	return rows, nil
}
