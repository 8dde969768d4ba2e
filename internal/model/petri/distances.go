package petri

import "slices"

// Distances gives each place the first round in which it gets a token, if rules took none away.
func (n *Net) Distances() []int {
	const unreached = -1
	rounds := slices.Repeat([]int{unreached}, len(n.Places))
	for _, b := range n.Init {
		if b.Max > 0 {
			rounds[b.Place] = 0
		}
	}
	missing := make([]int, len(n.Rules))
	waiting := make([][]int, len(n.Places))
	var ready []int
	for i, rule := range n.Rules {
		for _, b := range rule.Guard {
			if b.Min > 0 && rounds[b.Place] == unreached {
				missing[i]++
				waiting[b.Place] = append(waiting[b.Place], i)
			}
		}
		if missing[i] == 0 {
			ready = append(ready, i)
		}
	}
	for round := 1; len(ready) > 0; round++ {
		var next []int
		for _, i := range ready {
			for _, u := range n.Rules[i].Updates {
				if rounds[u.Place] == unreached && u.Feeds() {
					rounds[u.Place] = round
					for _, j := range waiting[u.Place] {
						if missing[j]--; missing[j] == 0 {
							next = append(next, j)
						}
					}
				}
			}
		}
		ready = next
	}
	for place, round := range rounds {
		rounds[place] = max(round, 0)
	}
	return rounds
}
