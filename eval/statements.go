package eval

import (
	"errors"
	"math/big"
	"strings"

	"wadsh/internal/diagnostic"
	"wadsh/internal/limit"
	"wadsh/internal/syntax"
	"wadsh/internal/value"
)

// flow says how a statement ended.
type flow string

const (
	onward    flow = ""
	broke     flow = "break"
	continued flow = "continue"
	returned  flow = "return"
)

// ErrAssertion is the cause of a failed assert.
var ErrAssertion = errors.New("assertion failed")

// outsideLoops runs a statement that nothing encloses.
func (in *Interpreter) outsideLoops(s *syntax.Statement) error {
	ended, err := in.execute(s)
	if err == nil && ended != onward {
		return in.misplaced(ended)
	}
	return err
}

func (in *Interpreter) misplaced(ended flow) error {
	enclosure := "a loop"
	if ended == returned {
		enclosure = "a function"
	}
	return in.source.At(in.statement.Pos.Offset, "`"+string(ended)+"` is outside "+enclosure)
}

func (in *Interpreter) execute(s *syntax.Statement) (ended flow, err error) {
	in.statement = s
	mark := len(in.held)
	if err = in.safePoint(); err == nil {
		ended, err = in.dispatch(s)
	}
	in.release(mark)
	return ended, in.place(s.Pos.Offset, err)
}

func (in *Interpreter) dispatch(s *syntax.Statement) (flow, error) {
	switch {
	case s.If != nil:
		return in.branch(s.If)
	case s.For != nil:
		return in.forLoop(s.For)
	case s.While != nil:
		return in.whileLoop(s.While)
	case s.Jump != "":
		return flow(s.Jump), nil
	case s.Return != nil && s.Return.Value == nil:
		in.returned = value.Nothing{}
		return returned, nil
	case s.Return != nil:
		v, err := in.judgedOrNothing(s.Return.Value)
		in.returned = v
		return returned, err
	}
	return onward, in.simple(s)
}

func (in *Interpreter) simple(s *syntax.Statement) error {
	switch {
	case s.Let != nil:
		return in.bind(s.Let.Target, func() (value.Value, error) { return in.judged(s.Let.Value) })
	case s.Assign != nil:
		return in.assign(s.Assign)
	case s.Def != nil:
		return in.bind(s.Def.Target, func() (value.Value, error) { return in.define(s) })
	case s.Declaration != nil:
		return in.bind(s.Declaration.Target, func() (value.Value, error) { return in.declare(s.Declaration) })
	case s.Clause != nil:
		return in.builder.add(s.Clause)
	case s.Alphabet != nil:
		return in.alphabet(s.Alphabet)
	case s.Print != nil:
		return in.print(s.Print)
	case s.Assert != nil:
		return in.assert(s.Assert)
	case s.Import != nil:
		return in.importFile(s.Import)
	case s.Check != nil:
		return in.check(s.Check)
	}
	v, err := in.expr(s.Expr)
	if text, ok := v.(value.Report); ok {
		return host{in}.Print(string(text) + "\n")
	}
	if err == nil {
		_, err = in.calc.Judge(v)
	}
	return err
}

// enter accounts for one more open bracket or block. The caller defers leave.
func (in *Interpreter) enter() error {
	if in.depth++; in.depth > limit.EvalDepth {
		return limit.Exceeded("brackets and blocks open across calls", limit.EvalDepth)
	}
	return nil
}

func (in *Interpreter) leave() { in.depth-- }

func (in *Interpreter) block(body *syntax.Block, scope *value.Scope) (flow, error) {
	outer := in.scope
	in.scope = scope
	defer func() { in.leave(); in.scope = outer }()
	if err := in.enter(); err != nil {
		return onward, err
	}
	for _, s := range body.Statements {
		if ended, err := in.execute(s); ended != onward || err != nil {
			return ended, err
		}
	}
	return onward, limit.Stopped(in.calc.Ctx)
}

func (in *Interpreter) condition(e *syntax.Expr) (value.Bool, error) {
	v, err := in.expr(e)
	if err != nil {
		return value.Bool{}, err
	}
	return in.truth(e.Pos.Offset, v)
}

func (in *Interpreter) branch(s *syntax.If) (flow, error) {
	body := s.Else
	for _, branch := range s.Branches {
		holds, err := in.condition(branch.Condition)
		if err != nil {
			return onward, err
		}
		if holds.Value {
			body = branch.Body
			break
		}
	}
	if body == nil {
		return onward, nil
	}
	return in.block(body, in.scope.Child())
}

// iterate runs a body in each scope that next opens, until that gives nil.
func (in *Interpreter) iterate(body *syntax.Block, next func() (*value.Scope, error)) (flow, error) {
	for mark := len(in.held); ; in.release(mark) {
		scope, err := next()
		if scope == nil || err != nil {
			return onward, err
		}
		switch ended, err := in.block(body, scope); {
		case err != nil || ended == returned:
			return ended, err
		case ended == broke:
			return onward, nil
		}
	}
}

func (in *Interpreter) whileLoop(s *syntax.Branch) (flow, error) {
	return in.iterate(s.Body, func() (*value.Scope, error) {
		if holds, err := in.condition(s.Condition); !holds.Value || err != nil {
			return nil, err
		}
		return in.scope.Child(), nil
	})
}

func (in *Interpreter) forLoop(s *syntax.For) (flow, error) {
	if err := in.bindable(s.Target); err != nil {
		return onward, err
	}
	items, err := in.expr(s.Items)
	if err != nil {
		return onward, err
	}
	span, isRange := items.(value.Range)
	list := &value.List{}
	if !isRange {
		if list, err = value.AsList(items); err != nil {
			return onward, in.source.At(s.Items.Pos.Offset, "cannot loop over "+items.Kind()).
				WithHint("loop over a list, a range such as 1..n, or `words(L, k)`")
		}
	}
	remaining := list.Items
	return in.iterate(s.Body, func() (*value.Scope, error) {
		var item value.Value
		switch {
		case isRange && span.From.Cmp(span.To) <= 0:
			item, span.From = value.Int{Int: span.From}, new(big.Int).Add(span.From, big.NewInt(1))
		case len(remaining) > 0:
			item, remaining = remaining[0], remaining[1:]
		default:
			return nil, nil
		}
		scope := in.scope.Child()
		in.set(scope, s.Target.Name, item)
		return scope, nil
	})
}

func (in *Interpreter) text(e *syntax.Expr) (string, error) {
	v, err := in.judged(e)
	if err != nil {
		return "", err
	}
	return host{in}.Printer().Text(v)
}

func (in *Interpreter) print(s *syntax.Print) error {
	values := s.Values
	if len(values) == 1 {
		values = asArguments(values[0])
	}
	texts := make([]string, len(values))
	for i, e := range values {
		var err error
		if texts[i], err = in.text(e); err != nil {
			return err
		}
	}
	return host{in}.Print(strings.Join(texts, " ") + "\n")
}

func (in *Interpreter) assert(s *syntax.Assert) error {
	if both := asArguments(s.Condition); len(both) == 2 && s.Message == nil {
		s = &syntax.Assert{Condition: both[0], Message: both[1]}
	}
	holds, err := in.condition(s.Condition)
	if holds.Value || err != nil {
		return err
	}
	failure := &diagnostic.Error{Source: in.source, Offset: s.Condition.Pos.Offset, Message: ErrAssertion.Error(), Cause: ErrAssertion}
	if holds.Failed != nil {
		if why, err := in.calc.Why(holds.Failed, host{in}.Printer()); err == nil {
			failure.Notes = []string{why}
		}
	}
	if s.Message != nil {
		message, err := in.text(s.Message)
		if err != nil {
			return err
		}
		failure.Message += ": " + message
	}
	return failure
}
