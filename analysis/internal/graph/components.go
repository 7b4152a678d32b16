package graph

import "slices"

// components groups the busy ports that feed each other, and lists the groups
// upstream first. It is Tarjan's algorithm on the edges from a port to the
// ports that feed it.
func (b *builder) components() (groups [][]int) {
	const done = -1
	order := make([]int, len(b.net.Ports)) // 0 until reached, then the depth on the stack
	var stack []int

	var explore func(port int) (lowest int)
	explore = func(port int) int {
		stack = append(stack, port)
		depth := len(stack)
		order[port] = depth
		lowest := depth
		for _, v := range b.visitsAt[port] {
			parent := b.visits[v].parent
			if parent < 0 {
				continue
			}
			switch upstream := b.visits[parent].port; order[upstream] {
			case 0:
				lowest = min(lowest, explore(upstream))
			case done:
			default:
				lowest = min(lowest, order[upstream])
			}
		}
		if lowest == depth {
			group := slices.Clone(stack[depth-1:])
			slices.Reverse(group) // mostly upstream first, which speeds up the fixed point
			for _, p := range group {
				order[p] = done
			}
			groups, stack = append(groups, group), stack[:depth-1]
		}
		return lowest
	}
	for port, visits := range b.visitsAt {
		if len(visits) > 0 && order[port] == 0 {
			explore(port)
		}
	}
	return groups
}
