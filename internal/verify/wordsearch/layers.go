package wordsearch

import (
	"errors"
	"slices"
	"sort"

	"wadsh/internal/automata"
	"wadsh/internal/evidence"
	"wadsh/internal/model"
	"wadsh/wad"
	"wadsh/wad/nfa"
)

// layers is a growing language with its history, from which a run is rebuilt.
type layers struct {
	forward bool
	nodes   []wad.Node // each includes the one before
	rules   [][]int    // the rules that added to each; none for a seed
}

func (l *layers) top() wad.Node { return l.nodes[len(l.nodes)-1] }

func (l *layers) add(q wad.Node, rules ...int) {
	l.nodes, l.rules = append(l.nodes, q), append(l.rules, rules)
}

// extend adds what the given rules reach in one step and within clip.
func (s *search) extend(l *layers, clip wad.Node, rules ...int) error {
	relations := make([]*wad.Relation, len(rules))
	for i, rule := range rules {
		if relations[i] = s.relations[rule]; l.forward {
			relations[i] = relations[i].Inverse()
		}
	}
	next, err := s.table.PreUnion(s.ctx, relations, l.top())
	if err == nil {
		next, err = s.table.Intersect(s.ctx, next, clip)
	}
	if err == nil && next != l.top() {
		l.add(next, rules...)
	}
	return err
}

// chain runs one round, in which each rule starts from the result of the last.
func (s *search) chain(l *layers, clip wad.Node) (grown bool, err error) {
	before, stuck := l.top(), false
	all := make([]int, len(s.rules))
	for rule := range all {
		all[rule] = rule
		if err = s.extend(l, clip, rule); isCyclic(err) {
			stuck = true
		} else if err != nil {
			return false, err
		}
	}
	if stuck && l.top() == before {
		// The rules together may be weakly acyclic where one alone is not.
		if err = s.extend(l, clip, all...); err != nil {
			return false, err
		}
	}
	return l.top() != before, nil
}

func isCyclic(err error) bool {
	var cyclic *wad.NotWeaklyAcyclicError
	return errors.As(err, &cyclic)
}

// unsafe follows a word of the top layer down to a seed.
func (s *search) unsafe(l *layers, word nfa.Word) (evidence.Outcome, error) {
	words, fired := []nfa.Word{word}, []int(nil)
	for {
		layer := sort.Search(len(l.nodes), func(i int) bool { return s.table.Contains(l.nodes[i], word) })
		if len(l.rules[layer]) == 0 {
			break
		}
		rule, next, err := s.descend(l, layer, word)
		if err != nil {
			return evidence.Outcome{}, err
		}
		word, words, fired = next, append(words, next), append(fired, rule)
	}
	if l.forward {
		slices.Reverse(words)
		slices.Reverse(fired)
	}
	return s.counterexample(words, fired)
}

func (s *search) descend(l *layers, layer int, word nfa.Word) (rule int, next nfa.Word, err error) {
	for _, rule := range l.rules[layer] {
		graph := s.rules[rule].Graph
		if l.forward {
			graph = automata.Inverse(graph)
		}
		image, err := automata.Post(s.ctx, graph, automata.Path(word...))
		if err != nil {
			return 0, nil, err
		}
		if next, found, err := s.meet(image, l.nodes[layer-1]); found || err != nil {
			return rule, next, err
		}
	}
	return 0, nil, errors.New("internal error, please report it: a layer has a word without a cause")
}

func (s *search) counterexample(words []nfa.Word, fired []int) (evidence.Outcome, error) {
	if s.Expand != nil {
		trace, err := s.Expand(s.ctx, words[0], fired)
		return evidence.Outcome{Trace: trace}, err
	}
	trace := make(model.Trace, len(words))
	for i, word := range words {
		if trace[i].Config, _ = s.Model.Decode(word); i > 0 {
			trace[i].Rule = s.rules[fired[i-1]].Name
		}
	}
	return evidence.Outcome{Trace: trace}, nil
}
