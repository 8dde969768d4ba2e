package syntax

// SpanKind says how to colour a token.
type SpanKind int

// The kinds of span.
const (
	OperatorSpan SpanKind = iota
	NameSpan
	NumberSpan
	StringSpan
	LetterSpan
	KeywordSpan
	CommentSpan
	FaultSpan
)

// Span is a token's kind and its byte offsets.
type Span struct {
	Kind       SpanKind
	Start, End int
}
