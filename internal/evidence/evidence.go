// Package evidence defines what a verdict rests on. The JSON form of these types
// is the certificate format, so a change here needs a new Version.
package evidence

import (
	"context"

	"wadsh/internal/automata"
	"wadsh/internal/model"
)

// Outcome is what a strategy found: a trace, or else a way to write out the
// invariant, which most runs never ask for.
type Outcome struct {
	Trace     model.Trace
	Invariant func(context.Context) (*Invariant, error)
}

// Invariant describes a set of configurations that has the initial ones, no bad
// one, and is closed under steps. Exactly one field is set.
type Invariant struct {
	Words *Words `json:"words,omitempty"`
}

// Words is an invariant as a DFA over the model's encoding.
type Words struct {
	Letters []string `json:"letters"`
	automata.DFA
}
