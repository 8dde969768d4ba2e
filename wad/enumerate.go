package wad

import (
	"context"
	"math"
	"slices"

	"wadsh/wad/nfa"
)

const noLength = math.MaxInt32

// span bounds the lengths of the words of a node.
type span struct{ shortest, longest int32 }

// Words returns the first count words of q by length, then alphabet order, or
// all of them if there are fewer.
func (t *Table) Words(ctx context.Context, q Node, count int) (words []nfa.Word, err error) {
	defer t.begin(ctx).finish(&err)
	e := enumerator{table: t, spans: t.spans(q), barren: map[[2]int32]int32{}, wanted: count}
	for length := e.spans[q].shortest; length != noLength && len(e.words) < count; {
		length = e.ofLength(q, length)
	}
	return e.words, nil
}

func (t *Table) spans(root Node) map[Node]span {
	nodes := t.nodes(root)
	spans := make(map[Node]span, len(nodes))
	for _, q := range nodes {
		t.poll(t.width)
		s := span{noLength, -1}
		if t.Accepting(q) {
			s = span{0, 0}
		}
		for _, next := range t.row(q) {
			if next == Self && q != Empty {
				s.longest = noLength
			} else if next != Self && next != Empty {
				below := spans[next]
				s = span{min(s.shortest, below.shortest+1), max(s.longest, min(below.longest, noLength-1)+1)}
			}
		}
		spans[q] = s
	}
	return spans
}

type enumerator struct {
	table  *Table
	spans  map[Node]span
	barren map[[2]int32]int32 // a node and a length at which it has no word: the next length to try
	words  []nfa.Word
	bytes  int64
	wanted int
}

// ofLength adds the words of one length, and returns the next length worth trying.
func (e *enumerator) ofLength(root Node, length int32) int32 {
	type visit struct {
		node   Node
		letter nfa.Letter // next to follow
		found  int        // words known on entry
		longer int32      // bounds the node's next longer word from below
	}
	t := e.table
	word := make(nfa.Word, length)
	stack := []visit{{root, 0, len(e.words), noLength}}
	offer := func(v *visit, below int32) { v.longer = min(v.longer, min(below, noLength-1)+1) }
	for len(e.words) < e.wanted {
		t.poll(1)
		depth := len(stack) - 1
		top, left := &stack[depth], length-int32(depth)
		if int(top.letter) < t.width {
			letter := top.letter
			top.letter++
			next := t.Next(top.node, letter)
			if s := e.spans[next]; next == Empty || s.longest < left-1 {
				continue
			} else if s.shortest > left-1 {
				offer(top, s.shortest)
			} else if longer, barren := e.barren[[2]int32{int32(next), left - 1}]; barren {
				offer(top, longer)
			} else {
				word[depth] = letter
				stack = append(stack, visit{next, 0, len(e.words), noLength})
			}
			continue
		}
		if left == 0 {
			e.bytes += 4*int64(length) + 24
			t.reserve(e.bytes)
			e.words = append(e.words, slices.Clone(word))
		} else if top.found == len(e.words) {
			e.barren[[2]int32{int32(top.node), left}] = top.longer
		}
		if depth == 0 {
			return top.longer
		}
		stack = stack[:depth]
		offer(&stack[depth-1], top.longer)
	}
	return noLength
}
