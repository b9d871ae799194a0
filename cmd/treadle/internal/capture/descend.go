package capture

import "math"

// descend lowers the sum of the squared misses by Levenberg and Marquardt's method, and
// returns it. It moves angles whose sines span each number's range, so none can leave it.
func descend(start, least, most model, misses func(*model) []float64) (model, float64) {
	at := func(angles model) (m model) {
		for i, angle := range angles {
			m[i] = least[i] + (most[i]-least[i])*(1+math.Sin(angle))/2
		}
		return m
	}
	try := func(angles model) []float64 { return misses(new(at(angles))) }
	var angles model
	for i := range angles {
		angles[i] = math.Asin(min(max(2*(start[i]-least[i])/(most[i]-least[i])-1, -0.999), 0.999))
	}
	now, caution := try(angles), 1.0
	for round := 0; round < 200 && caution < 1e9; round++ {
		var slopes [numbers][]float64
		for i := range slopes {
			const nudge = 1e-6
			nudged := angles
			nudged[i] += nudge
			slopes[i] = try(nudged)
			for k := range now {
				slopes[i][k] = (slopes[i][k] - now[k]) / nudge
			}
		}
		for ; caution < 1e9; caution *= 4 {
			next := stepped(angles, &slopes, now, caution)
			if then := try(next); dot(then, then) < dot(now, now)*(1-1e-7) {
				angles, now, caution = next, then, caution/4
				break
			}
		}
	}
	return at(angles), dot(now, now)
}

// stepped solves the damped normal equations, which are positive definite and so need no pivoting.
func stepped(angles model, slopes *[numbers][]float64, misses []float64, caution float64) model {
	var rows [numbers][numbers + 1]float64
	for i := range rows {
		for j := range slopes {
			rows[i][j] = dot(slopes[i], slopes[j])
		}
		rows[i][i] += caution * 100
		rows[i][numbers] = dot(slopes[i], misses)
	}
	for k := range rows {
		for i := range rows {
			if share := rows[i][k] / rows[k][k]; i != k {
				for j := range rows[i] {
					rows[i][j] -= share * rows[k][j]
				}
			}
		}
	}
	for i := range angles {
		angles[i] -= rows[i][numbers] / rows[i][i]
	}
	return angles
}

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}
