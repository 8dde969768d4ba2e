package netsearch

import (
	"math"
	"slices"

	"wadsh/internal/evidence"
	"wadsh/internal/model/petri"
	"wadsh/internal/verify/cones"
	"wadsh/internal/verify/simplex"
)

const (
	// The program is a dense table, so large nets go without.
	mostCells = 4 << 20
	// Each expanded cone pays for this many cell updates, so that the
	// program's work grows no faster than the search's.
	cellsPerCone = 20_000
	// These keep every weighted sum far from overflow.
	mostWeight   = 1 << 20
	mostConstant = 1 << 30
	mostTotal    = 1 << 60
	mostSums     = 2000
)

// sums finds weights for the places such that no rule raises the weighted sum
// of the tokens. A cone whose sum is above the initial one is unreachable. The
// weights come from a linear program in floating point, and count only after an
// exact check in integers.
type sums struct {
	net     *petri.Net
	rules   []*petri.Rule
	limits  []linear // each is at most zero for valid weights
	program *simplex.Program
	credit  int
	found   []evidence.Sum
	byPlace [][]term // which of those weigh each place
	totals  []int
}

// term is an index with a factor.
type term struct{ index, factor int }

type linear []term

func (s *sums) exceeded(cone cones.Cone) (over bool) {
	if s.found == nil {
		return false
	}
	clear(s.totals)
	for _, item := range cone {
		for _, t := range s.byPlace[cones.Letter(item)] {
			if s.totals[t.index] += t.factor * cones.Count(item); s.totals[t.index] > s.found[t.index].Bound {
				return true
			}
		}
	}
	return false
}

// refute looks for a new sum that the cone exceeds, if the search has paid for it.
func (s *sums) refute(cone cones.Cone) bool {
	places := len(s.net.Places)
	cells := places * (len(s.rules) + 1)
	if s.credit += cellsPerCone; cells > mostCells || len(s.found) >= mostSums || s.credit < 20*cells {
		return false
	}
	if s.program == nil && !s.prepare() {
		s.credit = math.MinInt / 2
		return false
	}
	gain := make([]float64, places)
	for place, b := range s.net.Init {
		if b.Max != petri.Unbounded {
			gain[place] = float64(tokens(cone, place) - b.Max)
		}
	}
	weights, work := s.program.Maximize(gain, s.credit)
	s.credit -= work
	if sum, valid := s.exact(weights); valid {
		total := 0
		for _, w := range sum.Weights {
			total = min(total+w[1]*tokens(cone, w[0]), mostTotal+1)
		}
		if total > sum.Bound {
			for _, w := range sum.Weights {
				s.byPlace[w[0]] = append(s.byPlace[w[0]], term{len(s.found), w[1]})
			}
			s.found, s.totals = append(s.found, sum), append(s.totals, 0)
			return true
		}
	}
	return false
}

// prepare writes down what valid weights must satisfy. A rule's effect is linear
// in the marking: it must not be positive in the least marking of the guard,
// nor grow with any token beyond that.
func (s *sums) prepare() bool {
	for place, b := range s.net.Init {
		if b.Max > mostConstant {
			s.limits = append(s.limits, linear{{place, 1}})
		}
	}
	for _, rule := range s.rules {
		var least linear
		slopes := map[int]linear{}
		var moved []int
		for _, u := range rule.Updates {
			change := u.Add
			flow := func(source, factor int) {
				if change += factor * rule.Guard.Bound(source).Min; slopes[source] == nil {
					moved = append(moved, source)
				}
				slopes[source] = append(slopes[source], term{u.Place, factor})
			}
			if u.Reset {
				flow(u.Place, -1)
			}
			for _, source := range u.From {
				flow(source, 1)
			}
			if least = append(least, term{u.Place, change}); change > mostConstant || change < -mostConstant {
				return false
			}
		}
		s.limits = append(s.limits, least)
		for _, source := range moved {
			if b := rule.Guard.Bound(source); b.Min < b.Max {
				s.limits = append(s.limits, slopes[source])
			}
		}
	}
	if len(s.limits)*len(s.net.Places) > 2*mostCells {
		return false
	}
	rows := make([][]float64, len(s.limits))
	for i, limit := range s.limits {
		rows[i] = make([]float64, len(s.net.Places))
		for _, t := range limit {
			rows[i][t.index] += float64(t.factor)
		}
	}
	s.program, s.byPlace = simplex.New(len(s.net.Places), rows), make([][]term, len(s.net.Places))
	return true
}

// exact scales a solution to integers and checks it.
func (s *sums) exact(solution []float64) (sum evidence.Sum, valid bool) {
	weights, ok := simplex.Integers(solution, mostWeight)
	if !ok || slices.ContainsFunc(s.limits, func(limit linear) bool {
		total := 0
		for _, t := range limit {
			if total += t.factor * weights[t.index]; total < -mostTotal || total > mostTotal {
				return true
			}
		}
		return total > 0
	}) {
		return sum, false
	}
	for place, weight := range weights {
		if weight > 0 {
			sum.Weights, sum.Bound = append(sum.Weights, [2]int{place, weight}), sum.Bound+weight*s.net.Init[place].Max
		}
		if sum.Bound > mostTotal {
			return sum, false
		}
	}
	return sum, true
}
