package analysis

import (
	"math"
	"strconv"
)

// CSVHeader is the first line of a table of Moments: the time in seconds, each
// descriptor's value, then each one's sweep.
func CSVHeader() string {
	values, sweeps := "time", ""
	for _, d := range Descriptors() {
		values, sweeps = values+","+d.Name, sweeps+","+d.Name+"_sweep"
	}
	return values + sweeps + "\n"
}

// AppendCSV adds the Moment's line. A descriptor with no value leaves its field empty.
func (m Moment) AppendCSV(line []byte) []byte {
	line = strconv.AppendFloat(line, float64(m.MS)/1000, 'f', 3, 64)
	for _, value := range m.Values {
		if line = append(line, ','); !math.IsNaN(value) {
			line = strconv.AppendFloat(line, value, 'g', 5, 64)
		}
	}
	for _, sweep := range m.Sweeps {
		line = strconv.AppendFloat(append(line, ','), math.Round(sweep*1e4)/1e4, 'f', -1, 64)
	}
	return append(line, '\n')
}
