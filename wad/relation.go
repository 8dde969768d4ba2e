package wad

import (
	"context"
	"fmt"
	"slices"

	"wadsh/internal/automata"
	"wadsh/wad/nfa"
)

// Relation is a transducer prepared for taking images. It holds no nodes, so it
// serves every table over its alphabet, though only one at a time.
type Relation struct {
	width    int
	graph    *nfa.Transducer        // without skips or useless states
	inserts  [][]nfa.Edge[nfa.Pair] // by state: the edges that read nothing
	copies   []bool                 // by state: whether it only copies any suffix
	diagram  *nfa.Transducer        // see pairDiagram
	examined bool                   // whether diagram has been looked for
	inverse  *Relation
}

// NewRelation prepares a transducer over the given alphabet.
func NewRelation(ctx context.Context, alphabet *nfa.Alphabet, transducer *nfa.Transducer) (*Relation, error) {
	width := nfa.Letter(alphabet.Len())
	for _, edges := range transducer.Edges {
		for _, edge := range edges {
			if in, out := edge.Label.In, edge.Label.Out; min(in, out) < nfa.Eps || max(in, out) >= width {
				return nil, fmt.Errorf("the label %d/%d is outside the alphabet", in, out)
			}
		}
	}
	graph, err := automata.Simplify(ctx, automata.Relabel(transducer, func(p nfa.Pair) (nfa.Pair, bool) {
		return p, p.In != nfa.Eps || p.Out != nfa.Eps
	}))
	if err != nil {
		return nil, err
	}
	return newRelation(int(width), graph), nil
}

func newRelation(width int, graph *nfa.Transducer) *Relation {
	r := &Relation{width: width, graph: graph, inserts: make([][]nfa.Edge[nfa.Pair], graph.Len())}
	for s, edges := range graph.Edges {
		for _, edge := range edges {
			if edge.Label.In == nfa.Eps {
				r.inserts[s] = append(r.inserts[s], edge)
			}
		}
	}
	r.findCopyingStates()
	return r
}

// Inverse returns the relation with its two sides swapped.
func (r *Relation) Inverse() *Relation {
	if r.inverse == nil {
		r.inverse = newRelation(r.width, automata.Inverse(r.graph))
		r.inverse.inverse = r
	}
	return r.inverse
}

// findCopyingStates marks the states from which every reachable state accepts,
// copies each letter and does nothing else.
func (r *Relation) findCopyingStates() {
	tainted := automata.Reverse(r.graph)
	tainted.Start = nil
	copied := make([]int, r.width) // the last state, plus one, that copies the letter
	for s, edges := range r.graph.Edges {
		letters := 0
		changes := slices.ContainsFunc(edges, func(e nfa.Edge[nfa.Pair]) bool { return e.Label.In != e.Label.Out })
		for _, edge := range edges {
			if !changes && copied[edge.Label.In] != s+1 {
				copied[edge.Label.In] = s + 1
				letters++
			}
		}
		if letters < r.width || !r.graph.Accept[s] {
			tainted.Start = append(tainted.Start, nfa.State(s))
		}
	}
	r.copies = automata.Reachable(tainted)
	for s := range r.copies {
		r.copies[s] = !r.copies[s]
	}
}
