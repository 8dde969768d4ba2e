package lang

import (
	"slices"

	"github.com/alecthomas/participle/v2/lexer"
)

var (
	statementWords   = []string{"alphabet", "let", "def", "if", "for", "while", "return", "break", "continue", "print", "assert", "import", "check"}
	declarationWords = []string{"automaton", "transducer", "system", "petri", "channels", "broadcast"}
)

// dialect lists what a kind of block adds to the language.
type dialect struct {
	arrow    string   // the marker of a statement with ->
	listings []string // keywords before a list of names
	sets     []string // keywords before conditions or values
	counts   bool     // its sets are always conditions
	process  bool
}

var dialects = map[string]dialect{
	"automaton":  {arrow: "edge", listings: []string{"start", "accept"}},
	"transducer": {arrow: "edge", listings: []string{"start", "accept"}},
	"system":     {sets: []string{"init", "step", "bad"}},
	"petri":      {arrow: "rule", listings: []string{"places"}, sets: []string{"init", "bad"}, counts: true},
	"channels":   {listings: []string{"perfect", "lossy"}, sets: []string{"bad"}, counts: true, process: true},
	"process":    {arrow: "move", listings: []string{"start"}},
	"broadcast":  {arrow: "move", listings: []string{"states"}, sets: []string{"init", "bad"}},
}

// marker finds the keywords by where they stand, so that the same words are
// free as names and letters everywhere else. It puts a marker before each
// statement that has no keyword to start with.
type marker struct {
	marked []token
	blocks []string // the dialect of each open block
	opens  string   // the dialect of the next block
}

func markKeywords(tokens []token) []token {
	m := marker{marked: make([]token, 0, len(tokens)+len(tokens)/4), blocks: []string{""}}
	for len(tokens) > 0 {
		length := slices.IndexFunc(tokens, func(t token) bool { return t.kind == endToken || t.kind == lexer.EOF || t.is("{") || t.is("}") })
		if length > 0 {
			m.statement(tokens[:length])
		}
		if stop := tokens[length]; stop.is("{") {
			m.blocks = append(m.blocks, m.opens)
		} else if stop.is("}") {
			m.blocks = m.blocks[:len(m.blocks)-1]
		}
		m.marked, tokens = append(m.marked, tokens[length]), tokens[length+1:]
	}
	return m.marked
}

func (m *marker) mark(at token, markers ...string) {
	for _, text := range markers {
		m.marked = append(m.marked, token{markerToken, text, at.start, at.start})
	}
}

func (m *marker) keyword(head []token) []token {
	m.marked = append(m.marked, token{keywordToken, head[0].text, head[0].start, head[0].end})
	return head[1:]
}

// statement marks the tokens of a statement up to its end or its block.
func (m *marker) statement(head []token) {
	m.opens = m.blocks[len(m.blocks)-1]
	d := dialects[m.opens]
	first, word := head[0], ""
	if first.kind == nameToken {
		word = first.text
	}
	opensBlock := head[:len(head)+1][len(head)].is("{")
	switch {
	case len(m.marked) > 0 && m.marked[len(m.marked)-1].is("}"):
		if word == "else" && len(head) > 1 && head[1].text == "if" {
			head = head[1:]
			head[0].text = "else if"
		}
		if word == "else" {
			head = m.keyword(head)
		}
	case d.arrow != "" && has(head, "->"):
		m.mark(first, "clause")
		if colon := slices.IndexFunc(head, func(t token) bool { return t.is(":") }); colon >= 0 && has(head[colon:], "->") {
			m.mark(first, "label")
			m.marked, head = append(m.marked, head[:colon+1]...), head[colon+1:]
		}
		m.mark(head[0], d.arrow)
	case word != "" && len(head) > 1 && head[1].is("="):
		m.mark(first, "assign")
	case slices.Contains(d.listings, word):
		m.mark(first, "clause", "listing")
		head = m.keyword(head)
	case slices.Contains(d.sets, word):
		head = m.set(head, d)
	case word == "process" && d.process:
		m.mark(first, "clause")
		m.opens, head = word, m.keyword(head)
	case slices.Contains(declarationWords, word) && opensBlock:
		m.mark(first, "declaration")
		m.opens, head = word, m.keyword(head)
	case slices.Contains(statementWords, word):
		if head = m.keyword(head); word == "def" {
			m.opens = ""
		} else if word == "alphabet" && len(head) > 1 && head[0].text == "of" && !head[1].is(",") {
			head = m.keyword(head)
		}
	default:
		m.mark(first, "expression")
	}
	m.marked = append(m.marked, head...)
}

func (m *marker) set(head []token, d dialect) []token {
	keyword := head[0]
	m.mark(keyword, "clause", "set")
	head = m.keyword(head)
	if colon := slices.IndexFunc(head, func(t token) bool { return t.is(":") }); colon >= 0 {
		m.mark(keyword, "label")
		m.marked, head = append(m.marked, head[:colon+1]...), head[colon+1:]
	}
	if d.counts || d.arrow == "move" && has(head, ">=", "=", "==", "<=", ">", "<", "in") {
		m.mark(keyword, "conditions")
	}
	return head
}

// has reports whether one of the operators stands outside all brackets.
func has(tokens []token, operators ...string) bool {
	depth := 0
	for _, t := range tokens {
		switch {
		case t.is("(") || t.is("["):
			depth++
		case t.is(")") || t.is("]"):
			depth--
		case depth == 0 && slices.Contains(operators, t.text):
			return true
		}
	}
	return false
}
