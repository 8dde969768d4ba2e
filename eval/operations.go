package eval

import (
	"slices"

	"wadsh/internal/syntax"
	"wadsh/internal/value"
	"wadsh/wad"
)

// onlySum returns an expression that has no looser operator than + and -, or nil.
func onlySum(e *syntax.Expr) *syntax.Sum {
	comparison := e.Terms[0].Terms[0]
	if len(e.Terms) > 1 || len(e.Terms[0].Terms) > 1 || len(comparison.Nots) > 0 || comparison.Relation != nil ||
		comparison.Left.To != nil || comparison.Left.From.Negative {
		return nil
	}
	return comparison.Left.From
}

// onlyAtom returns an expression that has no operator, or an empty atom.
func onlyAtom(e *syntax.Expr) *syntax.Atom {
	if sum := onlySum(e); sum != nil && len(sum.Rest) == 0 && len(sum.First.Terms) == 1 && len(sum.First.Terms[0].Factors) == 1 {
		if f := sum.First.Terms[0].Factors[0]; len(f.Complements)+len(f.Repeats) == 0 && f.Output == nil {
			return f.Atom
		}
	}
	return &syntax.Atom{}
}

// plainName returns the bound name that an expression consists of, or "".
func (in *Interpreter) plainName(e *syntax.Expr) string {
	if name := onlyAtom(e).Name; in.scope.Lookup(name) != nil {
		return name
	}
	return ""
}

// asArguments lets print and assert be written as calls.
func asArguments(e *syntax.Expr) []*syntax.Expr {
	if group := onlyAtom(e).Group; group != nil {
		return group.Items
	}
	return []*syntax.Expr{e}
}

// operation evaluates an expression short of its outermost step, if that is one
// that explain knows, and otherwise to the end.
func (in *Interpreter) operation(e *syntax.Expr) (value.Value, error) {
	sum := onlySum(e)
	switch {
	case sum == nil:
		return in.expr(e)
	case len(sum.Rest) > 0:
		last := sum.Rest[len(sum.Rest)-1]
		return in.binary(map[string]string{"+": "+", "|": "+", "-": "-"}[last.Op],
			func() (value.Value, error) {
				return in.sum(&syntax.Sum{First: sum.First, Rest: sum.Rest[:len(sum.Rest)-1]}, e.Pos.Offset)
			},
			func() (value.Value, error) { return in.intersection(last.Term) })
	case len(sum.First.Terms) > 1:
		terms := sum.First.Terms
		return in.binary("&",
			func() (value.Value, error) { return in.intersection(&syntax.Intersection{Terms: terms[:len(terms)-1]}) },
			func() (value.Value, error) { return in.concat(terms[len(terms)-1]) })
	}
	factors := sum.First.Terms[0].Factors
	first, last := factors[0], factors[len(factors)-1]
	if len(first.Complements) > 0 && len(factors) == 1 && (first.Atom.Group != nil || in.scope.Lookup(first.Atom.Name) != nil) {
		inner := *first
		inner.Complements = first.Complements[1:]
		return in.binary("-", nil, func() (value.Value, error) { return in.concat(&syntax.Concat{Factors: []*syntax.Factor{&inner}}) })
	}
	if len(factors) == 2 && len(first.Complements)+len(last.Repeats) == 0 && last.Output == nil && first.Output == nil {
		builtin, _ := in.calledBuiltin(&cursor{first, factors[1:]}, first.Atom).(*value.Builtin)
		if builtin != nil && slices.Contains([]string{"make", "pre", "post", "pre*", "post*"}, builtin.Name) {
			call, err := in.prepareCall(builtin, last.Atom.Group.Items)
			if err != nil {
				return nil, in.place(first.Atom.Pos.Offset, err)
			}
			_, _ = in.hold(&value.List{Items: call.Args}, nil)
			return value.Operation{Name: builtin.Name, Args: call.Args}, nil
		}
	}
	return in.expr(e)
}

// binary evaluates two operands as regular languages. A missing left one is Σ*.
func (in *Interpreter) binary(name string, left, right func() (value.Value, error)) (value.Value, error) {
	var operands []value.Value
	for _, evaluate := range []func() (value.Value, error){left, right} {
		if evaluate != nil {
			v, err := in.hold(evaluate())
			if err != nil {
				return nil, err
			}
			operands = append(operands, v)
		}
	}
	space := in.calc.Shared(operands...)
	for i, v := range operands {
		var err error
		if operands[i], err = in.hold(in.calc.Tight(v, space)); err != nil {
			return nil, err
		}
	}
	if left == nil {
		operands = []value.Value{value.Language{Space: space, Node: wad.All}, operands[0]}
	}
	return value.Operation{Name: name, Args: operands}, nil
}
