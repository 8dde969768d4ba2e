package eval

import (
	"cmp"
	"errors"

	"wadsh/internal/automata"
	"wadsh/internal/diagnostic"
	"wadsh/internal/model"
	"wadsh/internal/model/words"
	"wadsh/internal/syntax"
	"wadsh/internal/value"
	"wadsh/wad/nfa"
)

// graphBuilder builds an automaton or a transducer. Both are kept as a
// transducer until the end.
type graphBuilder struct {
	in         *Interpreter
	space      *value.Space
	transducer bool
	graph      nfa.Transducer
	states     map[string]nfa.State
}

func (b *graphBuilder) statesOf(list ...*syntax.Name) ([]nfa.State, error) {
	names, err := b.in.names(list...)
	if b.states == nil {
		b.states = map[string]nfa.State{}
	}
	states := make([]nfa.State, len(names))
	for i, name := range names {
		if _, known := b.states[name]; !known {
			b.states[name] = b.graph.AddState(false)
		}
		states[i] = b.states[name]
	}
	return states, err
}

func (b *graphBuilder) add(c *syntax.Clause) error {
	if c.Label != nil {
		return diagnostic.New("an edge has no name").WithHint("the form is: s0 -> s1 : a, b")
	}
	if c.Edge != nil {
		return b.addEdge(c.Edge)
	}
	states, err := b.statesOf(c.Listing.Names...)
	for _, s := range states {
		if c.Listing.Keyword == "start" {
			b.graph.Start = append(b.graph.Start, s)
		} else {
			b.graph.Accept[s] = true
		}
	}
	return err
}

func (b *graphBuilder) addEdge(edge *syntax.Edge) error {
	ends, err := b.statesOf(edge.From, edge.To)
	if err != nil {
		return err
	}
	if len(edge.Labels) == 0 {
		b.graph.AddSkip(ends[0], ends[1])
	}
	for _, label := range edge.Labels {
		v, err := b.in.expr(label)
		if err != nil {
			return err
		}
		if _, isPair := v.(*value.Transducer); isPair && !b.transducer {
			return b.in.source.At(label.Pos.Offset, "an automaton only reads").WithHint("declare a `transducer` to use `/`")
		}
		t, err := b.in.calc.Transducer(v, b.space)
		if err != nil {
			return b.in.place(label.Pos.Offset, err)
		}
		part, err := automata.Simplify(b.in.calc.Ctx, t.Graph())
		if err != nil {
			return err
		}
		automata.Link(&b.graph, ends[0], part, ends[1])
	}
	return nil
}

func (b *graphBuilder) finish(string) (value.Value, error) {
	if len(b.graph.Start) == 0 {
		return nil, diagnostic.New("there is no start state").WithHint("add a line such as `start s0`")
	}
	names := make([]string, b.graph.Len())
	for name, s := range b.states {
		names[s] = name
	}
	if b.transducer {
		return &value.Transducer{Space: b.space, Parts: []*nfa.Transducer{&b.graph}, States: names}, nil
	}
	return &value.Automaton{Space: b.space, Graph: automata.Domain(&b.graph), States: names}, nil
}

// systemBuilder builds a regular transition system.
type systemBuilder struct {
	in         *Interpreter
	space      *value.Space
	system     words.System
	properties model.Names
}

func (b *systemBuilder) add(c *syntax.Clause) error {
	label, err := b.in.name(c.Set.Label)
	if err != nil {
		return err
	}
	for _, e := range c.Set.Values {
		v, err := b.in.expr(e)
		if err != nil {
			return err
		}
		if c.Set.Keyword == "step" {
			err = b.addStep(v, label, b.in.plainName(e))
		} else {
			err = b.addWords(v, c.Set.Keyword, label)
		}
		if err != nil {
			return b.in.place(e.Pos.Offset, err)
		}
	}
	return nil
}

func (b *systemBuilder) addStep(v value.Value, label, variable string) error {
	t, err := b.in.calc.Transducer(v, b.space)
	if err != nil {
		return err
	}
	for _, part := range t.Parts {
		b.system.Rules = append(b.system.Rules, model.Rule{Name: cmp.Or(label, variable, "step"), Graph: part})
	}
	return nil
}

func (b *systemBuilder) addWords(v value.Value, keyword, label string) error {
	graph, err := b.in.calc.Graph(v, b.space)
	if err != nil {
		return err
	}
	if keyword == "init" {
		b.system.Init = orGraph(b.system.Init, graph)
		return nil
	}
	property := b.properties.Add(label)
	if property == len(b.system.Bad) {
		b.system.Bad = append(b.system.Bad, words.Property{Name: label})
	}
	b.system.Bad[property].Words = orGraph(b.system.Bad[property].Words, graph)
	return nil
}

// orGraph is the union, where the first may be missing.
func orGraph(first, second *nfa.Automaton) *nfa.Automaton {
	if first == nil {
		return second
	}
	return automata.Union(first, second)
}

var errNoInit = errors.New("there is no `init` clause")

func (b *systemBuilder) finish(name string) (value.Value, error) {
	if b.system.Init == nil {
		return nil, errNoInit
	}
	b.system.Name, b.system.Letters = name, b.space.Alphabet.Names()
	return &value.Model{Model: &b.system}, nil
}
