package eval

import (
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
	graph, err := in.calc.Graph(v, space)
	return graph, in.place(d.offset, err)
}
