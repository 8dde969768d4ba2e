package verify

import (
	"wadsh/internal/model"
	"wadsh/internal/model/channels"
	"wadsh/internal/model/petri"
	"wadsh/internal/verify/channelsearch"
	"wadsh/internal/verify/netsearch"
	"wadsh/internal/verify/wordsearch"
)

// StrategyNames lists what Options.Strategy may be.
func StrategyNames() []string {
	return []string{Auto, "backward", "cones", "forward", "invariant", "abstract"}
}

// strategies lists those that fit a model, the most promising first.
func strategies(m model.Model, property int) []strategy {
	switch m := m.(type) {
	case *petri.Net:
		p := netsearch.Problem{Net: m, Property: property}
		return []strategy{{"cones", p.Cones}, {"forward", p.Forward}, {"backward", p.Backward}}
	case *channels.System:
		p := channelsearch.Problem{System: m, Property: property}
		encoded := wordsearch.Problem{Model: m, Property: property, Expand: p.Expand}
		return []strategy{
			{"cones", p.Cones}, {"backward", p.Backward}, {"forward", p.Forward},
			{"invariant", encoded.Invariant}, {"abstract", encoded.Abstract},
		}
	}
	p := wordsearch.Problem{Model: m, Property: property}
	return []strategy{{"invariant", p.Invariant}, {"backward", p.Backward}, {"abstract", p.Abstract}}
}

// advice ends the reason of an unknown verdict.
func advice(m model.Model) string {
	if system, ok := m.(*channels.System); ok && system.HasPerfect() {
		return "; perfect channels make the question undecidable, and --lossy all asks a decidable one"
	}
	return ""
}
