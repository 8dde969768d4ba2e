package lang

import (
	"slices"

	"github.com/alecthomas/participle/v2/lexer"

	"wadsh/internal/syntax"
)

// Spans classifies the tokens of a text, which need not be well formed.
func Spans(text string) (spans []syntax.Span) {
	kinds := map[lexer.TokenType]syntax.SpanKind{
		nameToken: syntax.NameSpan, numberToken: syntax.NumberSpan, stringToken: syntax.StringSpan,
		letterToken: syntax.LetterSpan, keywordToken: syntax.KeywordSpan, commentToken: syntax.CommentSpan,
		faultToken: syntax.FaultSpan,
	}
	s := scanner{text: text}
	leading := true
	for t := s.next(); t.kind != lexer.EOF; t = s.next() {
		kind := kinds[t.kind]
		if t.kind == nameToken && leading && startsStatement(t.text) {
			kind = syntax.KeywordSpan
		}
		spans = append(spans, syntax.Span{Kind: kind, Start: t.start, End: t.end})
		leading = t.kind == endToken || t.is("{") || t.is("}") || t.text == "else"
	}
	return spans
}

func startsStatement(word string) bool {
	return word == "else" || slices.Contains(statementWords, word) || slices.Contains(declarationWords, word)
}

// Names lists the identifiers in a text, each once, in order.
func Names(text string) (names []string) {
	seen := map[string]bool{}
	s := scanner{text: text}
	for t := s.next(); t.kind != lexer.EOF; t = s.next() {
		if t.kind == nameToken && !seen[t.text] {
			seen[t.text], names = true, append(names, t.text)
		}
	}
	return names
}

// Keywords lists the words that start a statement.
func Keywords() []string { return slices.Concat(statementWords, declarationWords) }

// Bare reports whether a letter can be written without quotes anywhere.
func Bare(letter string) bool {
	s := scanner{text: letter}
	t := s.next()
	return t.text == letter && (t.kind == numberToken || t.kind == nameToken && !startsStatement(letter) && letter != "eps" && letter != "empty")
}
