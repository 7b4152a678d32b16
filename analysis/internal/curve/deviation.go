package curve

// Waits returns, against y, how long service takes beyond y to send
// arrival(y) − spare: the wait of a bit that arrives y into a busy period.
// Service must be continuous. Where it is level, the later time counts.
func (a *Arena) Waits(arrival, service Curve, spare float64) Curve {
	if service[len(service)-1].Slope <= 0 {
		return a.TokenBucket(inf, 0)
	}
	start := len(a.pieces)
	j := 0
	for i, p := range arrival {
		y, bits, end := p.X, p.Y-spare, arrival.end(i)
		for y < end {
			for j+1 < len(service) && (service[j+1].Y <= bits || service[j].Slope <= 0) {
				j++
			}
			s := service[j]
			a.add(y, s.X+max(0, bits-s.Y)/s.Slope-y, p.Slope/s.Slope-1)
			if p.Slope <= 0 || j+1 == len(service) {
				break
			}
			y, bits = y+(service[j+1].Y-bits)/p.Slope, service[j+1].Y
		}
	}
	return a.since(start)
}

// HorizontalDeviation returns the delay bound h(arrival, service). For a
// token bucket (b, r) and a rate-latency curve (R, T) it is T + b/R, or +Inf
// if r > R.
func (a *Arena) HorizontalDeviation(arrival, service Curve) float64 {
	_, wait := a.Waits(arrival, service, 0).Peak()
	return wait
}

// VerticalDeviation returns the backlog bound v(arrival, service), which is
// also the output's burst, (arrival ⊘ service)(0): b + r·T for the same pair.
func (a *Arena) VerticalDeviation(arrival, service Curve) float64 {
	_, backlog := a.addMultiple(arrival, -1, service).Peak()
	return backlog
}
