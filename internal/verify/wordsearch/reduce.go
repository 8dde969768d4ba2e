package wordsearch

import (
	"slices"

	"wadsh/internal/automata"
	"wadsh/internal/model"
	"wadsh/wad/nfa"
)

// reduce finds the letters that can occur, and drops the edges that need others.
func (s *search) reduce(encoding *model.Encoding) (err error) {
	if s.init, err = automata.Simplify(s.ctx, encoding.Init); err != nil {
		return err
	}
	possible := make([]bool, s.alphabet.Len())
	for _, edges := range s.init.Edges {
		for _, edge := range edges {
			possible[edge.Label] = true
		}
	}
	s.rules = slices.Clone(encoding.Rules)
	for grown := true; grown; {
		grown = false
		for i, rule := range encoding.Rules {
			enabled := only(rule.Graph, func(p nfa.Pair) bool { return p.In == nfa.Eps || possible[p.In] })
			if s.rules[i].Graph, err = automata.Simplify(s.ctx, enabled); err != nil {
				return err
			}
			for _, edges := range s.rules[i].Graph.Edges {
				for _, edge := range edges {
					if out := edge.Label.Out; out != nfa.Eps && !possible[out] {
						possible[out], grown = true, true
					}
				}
			}
		}
	}
	s.possible = slices.DeleteFunc(automata.Letters(len(possible)), func(letter nfa.Letter) bool { return !possible[letter] })
	s.bad, err = automata.Simplify(s.ctx, only(encoding.Bad[s.Property], func(letter nfa.Letter) bool { return possible[letter] }))
	return err
}

// only returns g with just the edges whose labels pass.
func only[L nfa.Label](g *nfa.Graph[L], pass func(L) bool) *nfa.Graph[L] {
	kept := &nfa.Graph[L]{Start: g.Start, Accept: g.Accept, Skips: g.Skips}
	for _, edges := range g.Edges {
		kept.Edges = append(kept.Edges, slices.DeleteFunc(slices.Clone(edges), func(e nfa.Edge[L]) bool { return !pass(e.Label) }))
	}
	return kept
}
