package material

// Limited is a law that breaks for good once its strain reaches Min or Max. Use ±Inf for no limit.
type Limited struct {
	Law      Law
	Min, Max float64
}

// Is reports whether a law is a T, perhaps within limits.
func Is[T Law](law Law) bool {
	if limited, ok := law.(Limited); ok {
		return Is[T](limited.Law)
	}
	_, ok := law.(T)
	return ok
}

// StateSize implements Law. The state is a flag that is 1 once broken, then the inner law's.
func (m Limited) StateSize() int { return 1 + m.Law.StateSize() }

// Init implements Law.
func (m Limited) Init(state []float64) { m.Law.Init(state[1:]) }

// InitialTangent implements Law.
func (m Limited) InitialTangent() float64 { return m.Law.InitialTangent() }

// Trial implements Law.
func (m Limited) Trial(committed, trial []float64, in Input) Output {
	out := m.Law.Trial(committed[1:], trial[1:], in)
	if committed[0] != 0 || in.Strain <= m.Min || in.Strain >= m.Max {
		trial[0] = 1
		return Output{}
	}
	trial[0] = 0
	return out
}
