package automata

import (
	"context"
	"slices"

	"wadsh/wad/nfa"
)

// Accepts reports whether a accepts word.
func Accepts(a *nfa.Automaton, word nfa.Word) bool {
	return slices.ContainsFunc(After(a, word), func(s nfa.State) bool { return a.Accept[s] })
}

// After returns the states that word leads to.
func After(a *nfa.Automaton, word nfa.Word) []nfa.State {
	closure := NewClosure(a)
	states := closure.Of(slices.Clone(a.Start))
	var next []nfa.State
	for _, letter := range word {
		next = next[:0]
		for _, s := range states {
			for _, edge := range a.Edges[s] {
				if edge.Label == letter {
					next = append(next, edge.To)
				}
			}
		}
		states, next = closure.Of(next), states
	}
	return states
}

// Relates reports whether t can read from and write to.
func Relates(ctx context.Context, t *nfa.Transducer, from, to nfa.Word) (bool, error) {
	image, err := Post(ctx, t, Path(from...))
	return err == nil && Accepts(image, to), err
}

// Shortest returns the first word of a by length, then alphabet order.
func Shortest(a *nfa.Automaton) (nfa.Word, bool) {
	// A group holds the states that one word is the first to reach.
	type group struct {
		states []nfa.State
		parent int
		letter nfa.Letter
	}
	seen := make([]bool, a.Len())
	var groups []group
	add := func(stack []nfa.State, parent int, letter nfa.Letter) {
		var fresh []nfa.State
		for len(stack) > 0 {
			s := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; !seen[s] {
				seen[s] = true
				fresh = append(fresh, s)
				stack = append(stack, a.Skips[s]...)
			}
		}
		if len(fresh) > 0 {
			groups = append(groups, group{fresh, parent, letter})
		}
	}
	add(slices.Clone(a.Start), 0, nfa.Eps)
	for i := 0; i < len(groups); i++ {
		var edges []nfa.Edge[nfa.Letter]
		for _, s := range groups[i].states {
			if a.Accept[s] {
				word := nfa.Word{}
				for at := i; at > 0; at = groups[at].parent {
					word = append(word, groups[at].letter)
				}
				slices.Reverse(word)
				return word, true
			}
			edges = append(edges, a.Edges[s]...)
		}
		slices.SortFunc(edges, func(x, y nfa.Edge[nfa.Letter]) int { return int(x.Label - y.Label) })
		for len(edges) > 0 {
			letter := edges[0].Label
			var targets []nfa.State
			for ; len(edges) > 0 && edges[0].Label == letter; edges = edges[1:] {
				targets = append(targets, edges[0].To)
			}
			add(targets, i, letter)
		}
	}
	return nil, false
}

// Common returns the first word that both a and b accept.
func Common(ctx context.Context, a, b *nfa.Automaton) (word nfa.Word, found bool, err error) {
	both, err := Intersect(ctx, a, b)
	if err != nil {
		return nil, false, err
	}
	word, found = Shortest(both)
	return word, found, nil
}
