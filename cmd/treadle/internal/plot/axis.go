package plot

import (
	"math"
	"strconv"
)

// axis maps values to a share of a panel's width or height.
type axis struct {
	label    string
	min, max float64
	log      bool
}

// share is 0 at the axis's minimum and 1 at its maximum.
func (a axis) share(v float64) float64 {
	if a.log {
		return math.Log(v/a.min) / math.Log(a.max/a.min)
	}
	return (v - a.min) / (a.max - a.min)
}

// value is the inverse of share.
func (a axis) value(share float64) float64 {
	if a.log {
		return a.min * math.Pow(a.max/a.min, share)
	}
	return a.min + share*(a.max-a.min)
}

// ticks returns round values on the axis. A linear one gets at most most+1.
func (a axis) ticks(most int) []float64 {
	var ticks []float64
	if a.log {
		for _, v := range roundNumbers(a.min, a.max) {
			if v >= a.min && v <= a.max {
				ticks = append(ticks, v)
			}
		}
		return ticks
	}
	least := (a.max - a.min) / float64(most)
	for _, step := range roundNumbers(least, least) {
		if step < least*0.999 {
			continue
		}
		for i := math.Ceil(a.min/step - 1e-9); i <= a.max/step+1e-9; i++ {
			ticks = append(ticks, i*step)
		}
		break
	}
	return ticks
}

// roundNumbers lists 1, 2 and 5 times the powers of ten, from below low to above high.
func roundNumbers(low, high float64) []float64 {
	var numbers []float64
	for power := math.Floor(math.Log10(low)); power <= math.Floor(math.Log10(high))+1; power++ {
		decade := math.Pow(10, power)
		numbers = append(numbers, decade, 2*decade, 5*decade)
	}
	return numbers
}

func tickLabel(v float64) string {
	if v == 0 {
		return "0" // never -0
	}
	return strconv.FormatFloat(v, 'g', 6, 64)
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
