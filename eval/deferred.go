package eval

import (
	"fmt"
	"slices"

	"wadsh/internal/value"
	"wadsh/lang"
	"wadsh/wad/nfa"
)

// deferred is a language over a model's own states or messages, which are not
// all known until its block ends. It keeps the values that its names have now.
type deferred struct {
	frame
	offset   int
	evaluate func() (value.Value, error)
}

func (in *Interpreter) postpone(offset int, evaluate func() (value.Value, error)) deferred {
	d := deferred{frame{in.source, &value.Scope{InFunction: true}, in.statement}, offset, evaluate}
	for _, name := range lang.Names(in.source.Text[offset:in.statement.EndPos.Offset]) {
		if cell := in.scope.Lookup(name); cell != nil {
			d.scope.Bind(name, cell.Value, in.journal.statement)
		}
	}
	in.postponed = append(in.postponed, d.scope)
	return d
}

// resume evaluates a deferred language. The model's letters win over other names.
func (in *Interpreter) resume(d deferred, letters []string) (*nfa.Automaton, error) {
	space, err := in.calc.Space(letters)
	if err != nil {
		return nil, in.place(d.offset, err)
	}
	for _, name := range d.scope.Names() {
		if slices.Contains(letters, name) {
			d.scope.Unbind(name)
		}
	}
	outer, alphabet := in.frame, in.calc.Current
	in.callers, in.frame, in.calc.Current = append(in.callers, outer), d.frame, space
	defer func() { in.callers, in.frame, in.calc.Current = in.callers[:len(in.callers)-1], outer, alphabet }()
	v, err := d.evaluate()
	if err != nil {
		return nil, err
	}
	if v, err = in.numbered(v, space); err != nil {
		return nil, in.place(d.offset, err)
	}
	graph, err := in.calc.Graph(v, space)
	return graph, in.place(d.offset, err)
}

// numbered lets a computed integer or a range name the states with those numbers.
func (in *Interpreter) numbered(v value.Value, space *value.Space) (value.Value, error) {
	if n, ok := v.(value.Int); ok && n.Numerals == nil {
		v = value.Range{From: n.Int, To: n.Int}
	}
	if _, ok := v.(value.Range); !ok {
		return v, nil
	}
	numbers, err := value.AsList(v)
	if err != nil {
		return nil, err
	}
	var letters []nfa.Letter
	for _, n := range numbers.Items {
		letter, known := space.Alphabet.Letter(n.(value.Int).String())
		if !known {
			return nil, fmt.Errorf("%.20s is not among %s", n.(value.Int).String(), space.Speller)
		}
		letters = append(letters, letter)
	}
	return in.calc.Class(space, letters...)
}
