package wad

import (
	"context"
	"slices"
)

// operator is a truth table: bit 2x+y says whether a word is in the result when
// x and y say whether it is in the operands.
type operator uint32

const (
	opIntersect  operator = 0b1000
	opUnion      operator = 0b1110
	opDifference operator = 0b0100
)

// Union returns p ∪ q.
func (t *Table) Union(ctx context.Context, p, q Node) (Node, error) {
	return t.combine(ctx, opUnion, p, q)
}

// Intersect returns p ∩ q.
func (t *Table) Intersect(ctx context.Context, p, q Node) (Node, error) {
	return t.combine(ctx, opIntersect, p, q)
}

// Difference returns the words of p that are not in q.
func (t *Table) Difference(ctx context.Context, p, q Node) (Node, error) {
	return t.combine(ctx, opDifference, p, q)
}

// Complement returns the words that are not in q.
func (t *Table) Complement(ctx context.Context, q Node) (Node, error) {
	return t.combine(ctx, opDifference, All, q)
}

// Subset reports whether p ⊆ q.
func (t *Table) Subset(ctx context.Context, p, q Node) (bool, error) {
	extra, err := t.Difference(ctx, p, q)
	return err == nil && extra == Empty, err
}

func (t *Table) combine(ctx context.Context, op operator, p, q Node) (result Node, err error) {
	if result, ok := t.known(op, p, q); ok {
		return result, nil
	}
	defer t.begin(ctx).finish(&err)
	return t.apply(op, p, q), nil
}

// known answers from the terminal cases or the cache.
func (t *Table) known(op operator, p, q Node) (Node, bool) {
	if op != opDifference && p > q {
		p, q = q, p
	}
	switch {
	case p == q && op&0b1000 == 0:
		return Empty, true
	case p == q:
		return p, true
	case op == opDifference:
		if p == Empty || q == All {
			return Empty, true
		}
		if q == Empty {
			return p, true
		}
	case op == opIntersect && p == Empty, op == opUnion && p == All:
		return p, true
	case op == opIntersect && p == All, p == Empty:
		return q, true
	}
	entry := t.cache.entry(op, p, q)
	return entry.result, entry.op == op && entry.p == p && entry.q == q
}

// frame is a pair of nodes whose successors before letter are combined already.
type frame struct {
	p, q   Node
	letter int
}

// apply is the paper's product recursion, on a stack of its own.
func (t *Table) apply(op operator, p, q Node) Node {
	if result, ok := t.known(op, p, q); ok {
		return result
	}
	t.frames = t.frames[:0]
	t.push(p, q)
descend:
	for {
		top := len(t.frames) - 1
		f := &t.frames[top]
		row := t.rows[top*t.width:][:t.width]
		left, right := t.row(f.p), t.row(f.q)
		for letter := f.letter; letter < len(row); letter++ {
			x, y := left[letter], right[letter]
			if x == Self && y == Self {
				row[letter] = Self
				continue
			}
			if x == Self {
				x = f.p
			} else if y == Self {
				y = f.q
			}
			result, ok := t.known(op, x, y)
			if !ok {
				f.letter = letter
				t.push(x, y)
				continue descend
			}
			row[letter] = result
		}
		t.poll(t.width)
		result := t.make(row, op>>(t.rank(f.p)&1<<1|t.rank(f.q)&1)&1 == 1)
		if op != opDifference && f.p > f.q {
			f.p, f.q = f.q, f.p
		}
		t.remember(op, f.p, f.q, result)
		if top == 0 {
			return result
		}
		t.frames = t.frames[:top]
		parent := &t.frames[top-1]
		t.rows[(top-1)*t.width+parent.letter] = result
		parent.letter++
	}
}

func (t *Table) push(p, q Node) {
	t.frames = append(t.frames, frame{p: p, q: q})
	if need := len(t.frames) * t.width; need > len(t.rows) {
		t.reserve(8 * int64(need))
		t.rows = slices.Grow(t.rows, need)[:len(t.rows)+need]
	}
}
