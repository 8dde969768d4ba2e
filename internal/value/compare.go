package value

import (
	"fmt"
	"slices"
	"strings"

	"wadsh/internal/automata"
	"wadsh/internal/diagnostic"
	"wadsh/internal/limit"
	"wadsh/wad"
	"wadsh/wad/nfa"
)

// Comparison is an operator with its operands.
type Comparison struct {
	Op          string
	Left, Right Value
}

func isRegular(v Value) bool {
	switch v.(type) {
	case Language, *Automaton, Trivial, *Transducer:
		return true
	}
	return false
}

func isText(v Value) bool {
	_, isString := v.(String)
	_, isWord := v.(Word)
	return isString || isWord
}

// plainText makes a Report the string that it is everywhere but on its own line.
func plainText(v Value) Value {
	if report, ok := v.(Report); ok {
		return String(report)
	}
	return v
}

func isSequence(v Value) bool {
	_, isList := v.(*List)
	_, isRange := v.(Range)
	return isList || isRange
}

// Compare decides a comparison. Its sides need not be weakly acyclic.
func (c *Calc) Compare(cmp Comparison) (bool, error) {
	x, y := cmp.Left, cmp.Right
	switch cmp.Op {
	case "in":
		return c.member(x, y)
	case "==", "!=":
		equal, err := c.Equal(x, y)
		return equal == (cmp.Op == "=="), err
	case ">", ">=":
		x, y = y, x
	}
	strict := len(cmp.Op) == 1
	m, isInt := x.(Int)
	if n, ok := y.(Int); ok && isInt {
		return m.Cmp(n.Int) < 0 || !strict && m.Cmp(n.Int) == 0, nil
	}
	if _, found, err := c.firstOnlyIn(x, y); found || err != nil || !strict {
		return !found, err
	}
	_, found, err := c.firstOnlyIn(y, x)
	return found, err
}

// firstOnlyIn returns the first word of x - y.
func (c *Calc) firstOnlyIn(x, y Value) (word nfa.Word, found bool, err error) {
	space := c.Shared(x, y)
	difference, err := c.Difference(x, y, space)
	if err != nil {
		return nil, false, err
	}
	return c.Shortest(difference, space)
}

// Shortest returns the first word of any regular language.
func (c *Calc) Shortest(v Value, space *Space) (word nfa.Word, found bool, err error) {
	if language, ok := v.(Language); ok {
		return space.Table.Shortest(c.Ctx, language.Node)
	}
	graph, err := c.Graph(v, space)
	if err != nil {
		return nil, false, err
	}
	word, found = automata.Shortest(graph)
	return word, found, nil
}

// Witness returns the first word that only one of x and y has, and whether that is x.
func (c *Calc) Witness(x, y Value) (word nfa.Word, inLeft, found bool, err error) {
	space := c.Shared(x, y)
	if x, err = c.Tight(x, space); err != nil {
		return nil, false, false, err
	}
	if y, err = c.Tight(y, space); err != nil {
		return nil, false, false, err
	}
	p, isNode := x.(Language)
	if q, ok := y.(Language); ok && isNode {
		word, found, err = space.Table.Witness(c.Ctx, p.Node, q.Node)
		return word, space.Table.Contains(p.Node, word), found, err
	}
	left, inLeft, err := c.firstOnlyIn(x, y)
	if err != nil {
		return nil, false, false, err
	}
	right, inRight, err := c.firstOnlyIn(y, x)
	if inLeft && (!inRight || len(left) < len(right) || len(left) == len(right) && slices.Compare(left, right) < 0) {
		return left, true, true, err
	}
	return right, false, inRight, err
}

// Equal is x == y. Values that could never be equal are an error, not false.
func (c *Calc) Equal(x, y Value) (bool, error) {
	if err := limit.Stopped(c.Ctx); err != nil {
		return false, err
	}
	switch x, y = plainText(x), plainText(y); {
	case isTransducer(x) || isTransducer(y):
		return false, fmt.Errorf("transducers cannot be compared; compare their images instead")
	case isRegular(x) || isRegular(y):
		return c.sameLanguage(x, y)
	case isText(x) && isText(y):
		return c.sameText(x, y)
	case isSequence(x) && isSequence(y):
		return c.sameItems(x, y)
	}
	m, isInt := x.(Int)
	if n, ok := y.(Int); ok && isInt {
		return m.Cmp(n.Int) == 0, nil
	} else if isInt && isText(y) || ok && isText(x) {
		if SpaceOf(x) != nil || SpaceOf(y) != nil {
			return c.sameLanguage(x, y)
		}
	}
	if x.Kind() != y.Kind() {
		return false, diagnostic.New("cannot compare " + x.Kind() + " with " + y.Kind()).WithHint(Advice(x) + Advice(y))
	}
	if truth, ok := x.(Bool); ok {
		return truth.Value == y.(Bool).Value, nil
	}
	return x == y, nil
}

func (c *Calc) sameLanguage(x, y Value) (bool, error) {
	space := c.Shared(x, y)
	x, err := c.Tight(x, space)
	if err != nil {
		return false, err
	}
	if y, err = c.Tight(y, space); err != nil {
		return false, err
	}
	_, xCyclic := x.(*Automaton)
	if _, yCyclic := y.(*Automaton); !xCyclic || !yCyclic {
		return x == y, nil
	}
	_, _, differ, err := c.Witness(x, y)
	return !differ, err
}

func (c *Calc) sameText(x, y Value) (bool, error) {
	if SpaceOf(x) == nil && SpaceOf(y) == nil {
		return x == y, nil
	}
	space := c.Shared(x, y)
	left, err := c.Word(x, space)
	if err != nil {
		return false, err
	}
	right, err := c.Word(y, space)
	return slices.Equal(left, right), err
}

func (c *Calc) sameItems(x, y Value) (bool, error) {
	left, err := AsList(x)
	if err != nil {
		return false, err
	}
	right, err := AsList(y)
	if err != nil || left == right || len(left.Items) != len(right.Items) {
		return left == right, err
	}
	for i, item := range left.Items {
		if equal, err := c.Equal(item, right.Items[i]); !equal || err != nil {
			return false, err
		}
	}
	return true, nil
}

func (c *Calc) member(x, y Value) (bool, error) {
	switch y := y.(type) {
	case Range:
		n, ok := x.(Int)
		if !ok {
			return false, Expected("an integer", x)
		}
		return n.Cmp(y.From) >= 0 && n.Cmp(y.To) <= 0, nil
	case *List:
		for _, item := range y.Items {
			if equal, err := c.Equal(x, item); equal || err != nil {
				return equal, err
			}
		}
		return false, nil
	}
	space := c.Shared(y, x)
	word, err := c.Word(x, space)
	if err != nil {
		return false, err
	}
	if language, ok := y.(Language); ok {
		return space.Table.Contains(language.Node, word), nil
	}
	graph, err := c.Graph(y, space)
	return err == nil && automata.Accepts(graph, word), err
}

// Why explains a comparison that came out false.
func (c *Calc) Why(cmp *Comparison, printer *Printer) (string, error) {
	x, y := cmp.Left, cmp.Right
	space := c.Shared(x, y)
	if cmp.Op == "in" && !isSequence(y) {
		space = c.Shared(y, x)
		word, err := c.Word(x, space)
		return space.Speller.Show(word) + " is on the left but not in the language on the right" + stuckAt(y, word), err
	}
	orderedTexts := isText(x) && isText(y) && strings.ContainsAny(cmp.Op, "<>")
	if cmp.Op == "in" || !isRegular(x) && !isRegular(y) && !orderedTexts {
		return "the left side is " + printer.Brief(x) + " and the right side is " + printer.Brief(y), nil
	}
	var word nfa.Word
	var inLeft, found bool
	var err error
	switch cmp.Op[0] {
	case '=':
		word, inLeft, found, err = c.Witness(x, y)
	case '<':
		word, found, err = c.firstOnlyIn(x, y)
		inLeft = true
	case '>':
		word, found, err = c.firstOnlyIn(y, x)
	}
	if !found {
		return "both sides are the same language", err
	}
	if inLeft {
		return space.Speller.Show(word) + " is in the left side but not in the right", err
	}
	return space.Speller.Show(word) + " is in the right side but not in the left", err
}

// stuckAt points out where a word leaves a language for good.
func stuckAt(v Value, word nfa.Word) string {
	if language, ok := v.(Language); ok && language.Node != wad.Empty {
		q := language.Node
		for i, letter := range word {
			if q = language.Space.Table.Next(q, letter); q == wad.Empty {
				return ", where no word starts with " + language.Space.Speller.Show(word[:i+1])
			}
		}
	}
	return ""
}
