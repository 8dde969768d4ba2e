package verify

import (
	"wadsh/internal/model"
	"wadsh/internal/verify/wordsearch"
)

// StrategyNames lists what Options.Strategy may be.
func StrategyNames() []string { return []string{Auto, "backward"} }

// strategies lists those that fit a model, the most promising first.
func strategies(m model.Model, property int) []strategy {
	p := wordsearch.Problem{Model: m, Property: property}
	return []strategy{{"backward", p.Backward}}
}

// advice ends the reason of an unknown verdict.
func advice(model.Model) string { return "" }
