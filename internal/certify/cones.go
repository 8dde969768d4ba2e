package certify

import (
	"maps"
	"slices"

	"wadsh/internal/evidence"
	"wadsh/internal/model/petri"
)

// tree stores sorted lists of places with counts.
type tree struct {
	ends     bool
	branches map[int]map[int]*tree // by place, then count
}

func (t *tree) add(cone evidence.Sparse) {
	for _, entry := range cone {
		if t.branches == nil {
			t.branches = map[int]map[int]*tree{}
		}
		if t.branches[entry[0]] == nil {
			t.branches[entry[0]] = map[int]*tree{}
		}
		if t.branches[entry[0]][entry[1]] == nil {
			t.branches[entry[0]][entry[1]] = &tree{}
		}
		t = t.branches[entry[0]][entry[1]]
	}
	t.ends = true
}

func (t *tree) hasBelow(marking evidence.Sparse) bool {
	for i := 0; i < len(marking) && !t.ends; i++ {
		for count, next := range t.branches[marking[i][0]] {
			if count <= marking[i][1] && next.hasBelow(marking[i+1:]) {
				return true
			}
		}
	}
	return t.ends
}

// checkCones needs everything that leads into a cone to be left out as well.
func (v *view) checkCones() error {
	var covered tree
	holding := make([][]evidence.Sparse, len(v.Places))
	for _, cone := range v.Cones {
		if !slices.ContainsFunc(cone, func(entry [2]int) bool { return entry[1] > v.init.Bound(entry[0]).Max }) {
			return errInitial
		}
		if slices.ContainsFunc(cone, func(entry [2]int) bool { return entry[1] > 1<<40 }) {
			return errMisfit
		}
		covered.add(cone)
		for _, entry := range cone {
			holding[entry[0]] = append(holding[entry[0]], cone)
		}
	}
	leftOut := func(marking evidence.Sparse) bool {
		return !v.pairsAllow(marking) || covered.hasBelow(marking) || v.exceedsSum(marking)
	}
	if slices.ContainsFunc(v.targets, func(target petri.Box) bool { return !leftOut(least(target)) }) {
		return errBad
	}
	return v.eachRule(func(rule *petri.Rule) bool {
		// A rule that adds to no place of a cone leads into it only from within.
		for _, u := range rule.Updates {
			if (u.Add > 0 || len(u.From) > 0) && slices.ContainsFunc(holding[u.Place], func(cone evidence.Sparse) bool { return !v.allBefore(rule, cone, leftOut) }) {
				return false
			}
		}
		return true
	})
}

// allBefore tests each least marking from which a rule leads into a cone.
func (v *view) allBefore(rule *petri.Rule, cone evidence.Sparse, test func(evidence.Sparse) bool) bool {
	counts := map[int]int{}
	for _, entry := range least(rule.Guard) {
		counts[entry[0]] = entry[1]
	}
	for _, entry := range cone {
		if u := rule.Update(entry[0]); u.Plain() && entry[1]-u.Add > counts[u.Place] {
			counts[u.Place] = entry[1] - u.Add
		}
	}
	// The sources of the first update that lacks tokens get them: one at a time, where there is a choice.
	seen := map[string]bool{}
	for stack := []map[int]int{counts}; len(stack) > 0 && v.ctx.Err() == nil; {
		counts, stack = stack[len(stack)-1], stack[:len(stack)-1]
		var marking evidence.Sparse
		var flat []int
		for _, place := range slices.Sorted(maps.Keys(counts)) {
			marking, flat = append(marking, [2]int{place, counts[place]}), append(flat, place, counts[place])
		}
		if seen[key(flat)] || slices.ContainsFunc(rule.Guard, func(b petri.Bound) bool { return counts[b.Place] > b.Max }) || test(marking) {
			continue
		}
		seen[key(flat)] = true
		shortfall := 0
		lacking := slices.IndexFunc(rule.Updates, func(u petri.Update) bool {
			shortfall = countOf(cone, u.Place) - u.Add
			for _, source := range u.Sources() {
				shortfall -= counts[source]
			}
			return shortfall > 0
		})
		if lacking < 0 {
			return false
		}
		sources := rule.Updates[lacking].Sources()
		for _, source := range sources {
			more := maps.Clone(counts)
			if more[source]++; slices.Min(sources) == slices.Max(sources) {
				more[source] += (shortfall - 1) / len(sources)
			}
			stack = append(stack, more)
		}
	}
	return true
}
