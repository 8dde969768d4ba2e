package certify

import (
	"math/big"
	"math/bits"
	"slices"

	"wadsh/internal/evidence"
	"wadsh/internal/model/petri"
)

func has(row []byte, place int) bool { return row != nil && row[place/8]>>(place%8)&1 == 1 }

// members lists the places of a row.
func members(row []byte) (places []int) {
	for i, b := range row {
		for ; b != 0; b &= b - 1 {
			places = append(places, 8*i+bits.TrailingZeros8(b))
		}
	}
	return places
}

func (v *view) pairsAllow(marking evidence.Sparse) bool {
	for i := 0; i < len(marking) && v.Pairs != nil; i++ {
		place, row := marking[i][0], v.Pairs[marking[i][0]]
		if row == nil || marking[i][1] > 1 && !has(row, place) ||
			slices.ContainsFunc(marking[:i], func(other [2]int) bool { return !has(row, other[0]) }) {
			return false
		}
	}
	return true
}

// checkPairs follows the tokens through each rule. Those of the guard's least
// marking become its outputs; any other token goes to the places that count it.
func (v *view) checkPairs() error {
	if v.Pairs == nil {
		return nil
	}
	marked := make([]byte, (len(v.Places)+7)/8)
	var initial evidence.Sparse
	for place, row := range v.Pairs {
		if slices.ContainsFunc(members(row), func(other int) bool { return other >= len(v.Pairs) || !has(v.Pairs[other], place) }) {
			return errMisfit
		}
		if row != nil {
			marked[place/8] |= 1 << (place % 8)
		}
		if most := v.init.Bound(place).Max; most > 0 {
			initial = append(initial, [2]int{place, most})
		}
	}
	if !v.pairsAllow(initial) {
		return errInitial
	}
	return v.eachRule(func(rule *petri.Rule) bool {
		extra := slices.Clone(marked) // the places that may have another token
		for _, b := range rule.Guard {
			if b.Min > 0 {
				extra = and(extra, v.Pairs[b.Place])
			}
			if b.Min == b.Max {
				extra[b.Place/8] &^= 1 << (b.Place % 8)
			}
		}
		if !v.fitTogether(after(rule, least(rule.Guard), true), moved(rule, extra)) {
			return false
		}
		for _, u := range rule.Updates {
			for _, source := range u.From {
				if has(extra, source) && !v.fitTogether(after(rule, evidence.Sparse{{source, 1}}, false), moved(rule, and(slices.Clone(extra), v.Pairs[source]))) {
					return false
				}
			}
		}
		return true
	})
}

func and(row, other []byte) []byte {
	for i := range row {
		row[i] &= other[i]
	}
	return row
}

// fitTogether reports whether some tokens may be there at once, and each with a token of any of the others.
func (v *view) fitTogether(tokens evidence.Sparse, others []byte) bool {
	return v.pairsAllow(tokens) && !slices.ContainsFunc(tokens, func(token [2]int) bool {
		return !slices.Equal(and(slices.Clone(others), v.Pairs[token[0]]), others)
	})
}

// after applies the updates of a rule to some tokens, with or without their constants.
func after(rule *petri.Rule, tokens evidence.Sparse, constants bool) (result evidence.Sparse) {
	counts := map[int]int{}
	for _, token := range tokens {
		counts[token[0]] = token[1]
		if u := rule.Update(token[0]); u.Plain() && u.Add == 0 {
			result = append(result, token)
		}
	}
	for _, u := range rule.Updates {
		count := 0
		for _, source := range u.Sources() {
			count += counts[source]
		}
		if constants {
			count += u.Add
		}
		if count > 0 {
			result = append(result, [2]int{u.Place, count})
		}
	}
	return result
}

// moved returns where a rule's transfers and resets leave the tokens of some places.
func moved(rule *petri.Rule, places []byte) []byte {
	result := slices.Clone(places)
	for _, u := range rule.Updates {
		if result[u.Place/8] &^= 1 << (u.Place % 8); slices.ContainsFunc(u.Sources(), func(source int) bool { return has(places, source) }) {
			result[u.Place/8] |= 1 << (u.Place % 8)
		}
	}
	return result
}

func countOf(marking evidence.Sparse, place int) int {
	if i, found := slices.BinarySearchFunc(marking, place, func(entry [2]int, p int) int { return entry[0] - p }); found {
		return marking[i][1]
	}
	return 0
}

// weigh is exact, whatever the weights.
func weigh(sum evidence.Sum, tokens evidence.Sparse) *big.Int {
	total := new(big.Int)
	for _, token := range tokens {
		if weight := countOf(sum.Weights, token[0]); weight > 0 {
			total.Add(total, new(big.Int).Mul(big.NewInt(int64(weight)), big.NewInt(int64(token[1]))))
		}
	}
	return total
}

func (v *view) exceedsSum(marking evidence.Sparse) bool {
	return slices.ContainsFunc(v.Sums, func(sum evidence.Sum) bool { return weigh(sum, marking).Cmp(big.NewInt(int64(sum.Bound))) > 0 })
}

// checkSums needs a rule not to raise a sum, neither in the least marking of its guard nor by any further token.
func (v *view) checkSums() error {
	for _, sum := range v.Sums {
		var most evidence.Sparse
		for _, w := range sum.Weights {
			if most = append(most, [2]int{w[0], v.init.Bound(w[0]).Max}); v.init.Bound(w[0]).Max == petri.Unbounded {
				return errInitial
			}
		}
		if weigh(sum, most).Cmp(big.NewInt(int64(sum.Bound))) > 0 {
			return errInitial
		}
		err := v.eachRule(func(rule *petri.Rule) bool {
			var constants evidence.Sparse
			for _, u := range rule.Updates {
				constants = append(constants, [2]int{u.Place, u.Add})
				for _, source := range u.From {
					token, b := evidence.Sparse{{source, 1}}, rule.Guard.Bound(source)
					if b.Min < b.Max && weigh(sum, after(rule, token, false)).Cmp(weigh(sum, token)) > 0 {
						return false
					}
				}
			}
			return weigh(sum, append(after(rule, least(rule.Guard), false), constants...)).Cmp(weigh(sum, least(rule.Guard))) <= 0
		})
		if err != nil {
			return err
		}
	}
	return nil
}
