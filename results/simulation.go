package results

// Simulation says how the observed delays of a Result came about.
type Simulation struct {
	Seed int64 `json:"seed"`
}
