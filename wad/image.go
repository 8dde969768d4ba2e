package wad

import (
	"context"
	"slices"

	"wadsh/wad/nfa"
)

// Pre returns the words that r relates to some word of q, or a
// [*NotWeaklyAcyclicError]. It takes polynomial time when r and q are
// pre-compatible.
func (t *Table) Pre(ctx context.Context, r *Relation, q Node) (result Node, err error) {
	defer t.begin(ctx).finish(&err)
	if r.graph.Len()*r.width*r.width <= quickDiagramCells {
		if result, ok := t.preCompatible(t.pairDiagram(r, quickDiagramBytes), q); ok {
			return result, nil
		}
	}
	return orError(t.preGeneral([]*Relation{r}, q, Empty))
}

// Post returns the words that r relates some word of q to, or a
// [*NotWeaklyAcyclicError].
func (t *Table) Post(ctx context.Context, r *Relation, q Node) (Node, error) {
	return t.Pre(ctx, r.Inverse(), q)
}

// PreUnion returns q together with its predecessors under each rule. Only that
// union has to be weakly acyclic.
func (t *Table) PreUnion(ctx context.Context, rules []*Relation, q Node) (result Node, err error) {
	defer t.begin(ctx).finish(&err)
	return orError(t.preGeneral(rules, q, q))
}

// thread is one way through a transducer: in this state, what is left to write
// must be a word of the node.
type thread struct {
	state nfa.State // numbered across all rules
	node  Node
}

// imager is the subset construction for Pre. A key lists each state with the
// union of its threads' nodes, and then the union for all copying states.
type imager struct {
	table   *Table
	rules   []*Relation
	owner   []int32     // by state: its rule
	offsets []nfa.State // by rule: its first state
	known   subsets
	pending []Node // by state; Empty between calls of subset
	states  []nfa.State
	key     []Node
}

// preGeneral returns the union of base and the predecessors of q.
func (t *Table) preGeneral(rules []*Relation, q, base Node) (Node, *NotWeaklyAcyclicError) {
	m := imager{table: t, rules: rules}
	var start []thread
	for i, r := range rules {
		offset := nfa.State(len(m.owner))
		m.offsets = append(m.offsets, offset)
		m.owner = append(m.owner, slices.Repeat([]int32{int32(i)}, r.graph.Len())...)
		for _, s := range r.graph.Start {
			start = append(start, thread{s + offset, q})
		}
	}
	m.pending = make([]Node, len(m.owner))
	next := make([][]thread, t.width)
	return t.closeComponents(&m.known, m.subset(start, base), func(key []Node, row []target) bool {
		rest := key[len(key)-1]
		accept := t.Accepting(rest)
		for i := 0; i+1 < len(key); i += 2 {
			r, local, offset := m.locate(nfa.State(key[i]))
			accept = accept || r.graph.Accept[local] && t.Accepting(key[i+1])
			t.poll(len(r.graph.Edges[local]))
			for _, edge := range r.graph.Edges[local] {
				if in := edge.Label.In; in != nfa.Eps {
					if after := m.write(key[i+1], edge.Label.Out); after != Empty {
						next[in] = append(next[in], thread{edge.To + offset, after})
					}
				}
			}
		}
		for letter := range row {
			if after := t.Next(rest, nfa.Letter(letter)); len(next[letter]) == 0 {
				row[letter] = finished(after)
			} else {
				row[letter] = m.subset(next[letter], after)
				next[letter] = next[letter][:0]
			}
		}
		return accept
	})
}

func (m *imager) locate(s nfa.State) (r *Relation, local, offset nfa.State) {
	rule := m.owner[s]
	return m.rules[rule], s - m.offsets[rule], m.offsets[rule]
}

func (m *imager) write(q Node, letter nfa.Letter) Node {
	if letter == nfa.Eps {
		return q
	}
	return m.table.Next(q, letter)
}

// subset merges threads by state, and follows the edges that read nothing.
func (m *imager) subset(threads []thread, rest Node) target {
	t := m.table
	m.states = m.states[:0]
	for i := 0; i < len(threads); i++ {
		t.poll(1)
		s, q := threads[i].state, threads[i].node
		r, local, offset := m.locate(s)
		if r.copies[local] {
			rest = t.apply(opUnion, rest, q)
			continue
		}
		merged := t.apply(opUnion, m.pending[s], q)
		if merged == m.pending[s] {
			continue
		}
		if m.pending[s] == Empty {
			m.states = append(m.states, s)
		}
		m.pending[s] = merged
		for _, edge := range r.inserts[local] {
			threads = append(threads, thread{edge.To + offset, t.Next(q, edge.Label.Out)})
		}
	}
	slices.Sort(m.states)
	m.key = m.key[:0]
	for _, s := range m.states {
		m.key = append(m.key, Node(s), m.pending[s])
		m.pending[s] = Empty
	}
	m.key = append(m.key, rest)
	return m.known.of(m.key)
}
