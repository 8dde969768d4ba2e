package wad

import (
	"slices"

	"wadsh/wad/nfa"
)

// NotWeaklyAcyclicError shows a cycle through two different residuals of a
// language L. Reading Away and then Back after Prefix returns to the residual
// of Prefix, yet L has exactly one of Prefix·Suffix and Prefix·Away·Suffix.
type NotWeaklyAcyclicError struct {
	Prefix, Away, Back, Suffix nfa.Word
}

func (e *NotWeaklyAcyclicError) Error() string { return "the language is not weakly acyclic" }

// explain describes two states of one component whose rows or flags differ.
// Their languages differ too: an exit with the language of an open state would
// have been found equivalent to the whole component.
func (c *closer) explain(root, odd int) *NotWeaklyAcyclicError {
	first, second := c.open[root].subset, c.open[odd].subset
	path := func(from, to target) nfa.Word {
		word, _ := firstWord(c.table, from, func(x target) bool { return x == to },
			func(x target, letter nfa.Letter) (target, bool) {
				next := c.step(x, letter)
				return next, !next.isNode() && c.places[next] != 0
			})
		return word
	}
	suffix, _ := firstWord(c.table, [2]target{first, second},
		func(x [2]target) bool { return c.accepts(x[0]) != c.accepts(x[1]) },
		func(x [2]target, letter nfa.Letter) ([2]target, bool) {
			next := [2]target{c.step(x[0], letter), c.step(x[1], letter)}
			return next, next[0] != next[1]
		})
	return &NotWeaklyAcyclicError{path(c.open[0].subset, first), path(first, second), path(second, first), suffix}
}

// firstWord searches a deterministic graph breadth first, so it finds the first
// word to a goal by length and then alphabet order.
func firstWord[S comparable](t *Table, start S, goal func(S) bool, step func(S, nfa.Letter) (S, bool)) (nfa.Word, bool) {
	type visit struct {
		state  S
		parent int32
		letter nfa.Letter
	}
	queue := []visit{{state: start}}
	seen := map[S]struct{}{start: {}}
	for i := 0; i < len(queue); i++ {
		t.poll(t.width)
		if goal(queue[i].state) {
			word := nfa.Word{}
			for at := int32(i); at > 0; at = queue[at].parent {
				word = append(word, queue[at].letter)
			}
			slices.Reverse(word)
			return word, true
		}
		for letter := range nfa.Letter(t.width) {
			next, ok := step(queue[i].state, letter)
			if !ok {
				continue
			}
			if _, known := seen[next]; !known {
				seen[next] = struct{}{}
				queue = append(queue, visit{next, int32(i), letter})
			}
		}
	}
	return nil, false
}
