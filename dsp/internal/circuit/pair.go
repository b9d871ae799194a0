package circuit

// pair and square are a vector and a matrix of size two. They are structs
// because the compiler keeps no array in registers.
type (
	pair   struct{ a, b float64 }
	square struct{ aa, ab, ba, bb float64 }
)

func (p pair) plus(q pair) pair  { return pair{p.a + q.a, p.b + q.b} }
func (p pair) minus(q pair) pair { return pair{p.a - q.a, p.b - q.b} }
func (p pair) times(q pair) pair { return pair{p.a * q.a, p.b * q.b} }

func (s square) of(p pair) pair { return pair{s.aa*p.a + s.ab*p.b, s.ba*p.a + s.bb*p.b} }

// scaled multiplies each column by its part of p.
func (s square) scaled(p pair) square { return square{s.aa * p.a, s.ab * p.b, s.ba * p.a, s.bb * p.b} }

// fromOne is the identity minus s.
func (s square) fromOne() square { return square{1 - s.aa, -s.ab, -s.ba, 1 - s.bb} }

func (s square) minus(t square) square {
	return square{s.aa - t.aa, s.ab - t.ab, s.ba - t.ba, s.bb - t.bb}
}

func (s square) times(t square) square {
	return square{s.aa*t.aa + s.ab*t.ba, s.aa*t.ab + s.ab*t.bb, s.ba*t.aa + s.bb*t.ba, s.ba*t.ab + s.bb*t.bb}
}

func (s square) inverse() square {
	k := 1 / (s.aa*s.bb - s.ab*s.ba)
	return square{k * s.bb, -k * s.ab, -k * s.ba, k * s.aa}
}
