package eval

import (
	"cmp"
	"errors"

	"wadsh/internal/automata"
	"wadsh/internal/model"
	"wadsh/internal/model/words"
	"wadsh/internal/syntax"
	"wadsh/internal/value"
	"wadsh/wad/nfa"
)

// wordSets collects init and bad clauses. Those with one name form a union.
type wordSets struct {
	init       []*nfa.Automaton
	properties model.Names
	bad        [][]*nfa.Automaton
}

func (s *wordSets) add(keyword, label string, graph *nfa.Automaton) {
	if keyword == "init" {
		s.init = append(s.init, graph)
		return
	}
	property := s.properties.Add(label)
	if property == len(s.bad) {
		s.bad = append(s.bad, nil)
	}
	s.bad[property] = append(s.bad[property], graph)
}

func (s *wordSets) system(name string, letters []string) (*words.System, error) {
	if s.init == nil {
		return nil, errors.New("there is no `init` clause")
	}
	system := &words.System{Name: name, Letters: letters, Init: automata.Union(s.init...)}
	for i, graphs := range s.bad {
		system.Bad = append(system.Bad, words.Property{Name: s.properties.List[i], Words: automata.Union(graphs...)})
	}
	return system, nil
}

// systemBuilder builds a regular transition system.
type systemBuilder struct {
	in    *Interpreter
	space *value.Space
	sets  wordSets
	rules []model.Rule
}

func (b *systemBuilder) add(c *syntax.Clause) error {
	label, err := b.in.name(c.Set.Label)
	if err != nil {
		return err
	}
	for _, e := range c.Set.Values {
		if err := b.addValue(c.Set.Keyword, label, e); err != nil {
			return b.in.place(e.Pos.Offset, err)
		}
	}
	return nil
}

func (b *systemBuilder) addValue(keyword, label string, e *syntax.Expr) error {
	v, err := b.in.expr(e)
	if err != nil {
		return err
	}
	if keyword != "step" {
		graph, err := b.in.calc.Graph(v, b.space)
		b.sets.add(keyword, label, graph)
		return err
	}
	if _, isLanguage := v.(value.Language); isLanguage {
		b.in.doubt(e.Pos.Offset, "this step changes nothing", "a step rewrites, as in `.* a/b .*`")
	}
	t, err := b.in.calc.Transducer(v, b.space)
	if err != nil {
		return err
	}
	for _, part := range t.Parts {
		b.rules = append(b.rules, model.Rule{Name: cmp.Or(label, b.in.plainName(e), "step"), Graph: part})
	}
	return nil
}

func (b *systemBuilder) finish(name *syntax.Identifier) (value.Value, error) {
	system, err := b.sets.system(name.Name, b.space.Alphabet.Names())
	if err != nil {
		return nil, err
	}
	if system.Rules = b.rules; b.rules == nil {
		b.in.doubt(name.Pos.Offset, "this system has no `step`", "")
	}
	return &value.Model{Model: system}, nil
}
