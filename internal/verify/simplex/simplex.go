// Package simplex maximises one objective after another over the same cone of
// weights: y ≥ 0 with A·y ≤ 0, scaled by Σy ≤ 1. Each solve starts from the
// last vertex, which general solvers do not offer. The results are approximate,
// and callers must check them.
package simplex

import (
	"math"
	"slices"
)

const (
	tolerance = 1e-9
	// Nearly every vertex is degenerate. A second, slightly perturbed right-hand
	// side breaks the ties, so the method does not cycle.
	perturbation = 1e-7
)

// Program is a simplex dictionary: basic[i] = exact[i] - Σ rows[i][j]·free[j].
type Program struct {
	rows           [][]float64
	exact, shifted []float64
	basic, free    []int // variables; those from len(free) on are slacks
}

// New takes over the rows of A.
func New(variables int, rows [][]float64) *Program {
	p := &Program{rows: append(rows, slices.Repeat([]float64{1}, variables))}
	for j := range variables {
		p.free = append(p.free, j)
	}
	for i := range p.rows {
		_, scatter := math.Modf(float64(i+1) * math.Phi)
		p.basic, p.exact, p.shifted = append(p.basic, variables+i), append(p.exact, 0), append(p.shifted, perturbation*(1+scatter))
	}
	p.exact[len(rows)], p.shifted[len(rows)] = 1, 1
	return p
}

// Maximize pivots until gain·y is greatest or it has updated about budget cells.
// It returns y, or nil if the gain is not positive, and the cells that it updated.
func (p *Program) Maximize(gain []float64, budget int) (y []float64, work int) {
	costs := make([]float64, len(p.free))
	for j, variable := range p.free {
		if variable < len(gain) {
			costs[j] = gain[variable]
		}
	}
	for i, variable := range p.basic {
		if variable < len(gain) && gain[variable] != 0 {
			subtract(costs, p.rows[i], gain[variable])
			work += len(costs)
		}
	}
	for work += len(costs) + len(p.rows); work < budget && len(costs) > 0; {
		column := slices.Index(costs, slices.Max(costs))
		if column < 0 || costs[column] < tolerance {
			break
		}
		row := p.leaving(column)
		if row < 0 {
			break
		}
		work += p.pivot(row, column, costs)
	}
	y, total := make([]float64, len(gain)), 0.0
	for i, variable := range p.basic {
		if variable < len(y) {
			y[variable] = p.exact[i]
			total += gain[variable] * y[variable]
		}
	}
	if total < tolerance {
		return nil, work
	}
	return y, work
}

func (p *Program) leaving(column int) int {
	best, bestRatio := -1, math.Inf(1)
	for i, row := range p.rows {
		if ratio := max(p.shifted[i], 0) / row[column]; row[column] > 1e-7 && ratio < bestRatio {
			best, bestRatio = i, ratio
		}
	}
	return best
}

func subtract(from, row []float64, factor float64) {
	for j, entry := range row[:len(from)] {
		from[j] -= factor * entry
	}
}

func (p *Program) pivot(leaving, column int, costs []float64) (work int) {
	pivot := p.rows[leaving]
	scale := 1 / pivot[column]
	pivot[column] = 1
	for j := range pivot {
		pivot[j] *= scale
	}
	p.exact[leaving] *= scale
	p.shifted[leaving] *= scale
	eliminate := func(row []float64) (factor float64) {
		factor, row[column] = row[column], 0
		if math.Abs(factor) < 1e-12 {
			return 0
		}
		subtract(row, pivot, factor)
		work += len(row)
		return factor
	}
	for i, row := range p.rows {
		if i != leaving {
			factor := eliminate(row)
			p.exact[i] -= factor * p.exact[leaving]
			p.shifted[i] -= factor * p.shifted[leaving]
		}
	}
	eliminate(costs)
	p.basic[leaving], p.free[column] = p.free[column], p.basic[leaving]
	return work + 8*len(p.rows)
}

// Integers scales y so that its entries are whole numbers, if they stay at most largest.
func Integers(y []float64, largest int) ([]int, bool) {
	const zero, slack = 1e-8, 1e-4
	least := math.Inf(1)
	for _, entry := range y {
		if entry > zero {
			least = min(least, entry)
		}
	}
	for multiple := 1.0; multiple <= 1000 && least <= 1; multiple++ {
		scale := multiple / least
		if slices.ContainsFunc(y, func(entry float64) bool { return math.Abs(entry*scale-math.Round(entry*scale)) > slack }) {
			continue
		}
		whole := make([]int, len(y))
		for i, entry := range y {
			if inRange := entry*scale > -0.5 && entry*scale <= float64(largest); !inRange {
				return nil, false
			}
			whole[i] = int(math.Round(entry * scale))
		}
		return whole, true
	}
	return nil, false
}
