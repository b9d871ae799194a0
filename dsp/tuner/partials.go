package tuner

type partials struct{}

func newPartials(float64) partials { return partials{} }

func (partials) fundamental(_ []float64, rough float64) (float64, bool) { return rough, true }
