package verify

import (
	"wadsh/internal/model"
	"wadsh/internal/model/broadcast"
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
		return []strategy{{"cones", p.Cones}, {"forward", p.Forward}, {"backward", p.Backward}, {"abstract", p.Abstract}}
	case *channels.System:
		p := channelsearch.Problem{System: m, Property: property}
		encoded := wordsearch.Problem{Model: m, Property: property, Expand: p.Expand}
		cones, backward, forward := strategy{"cones", p.Cones}, strategy{"backward", p.Backward}, strategy{"forward", p.Forward}
		invariant, abstract := strategy{"invariant", encoded.Invariant}, strategy{"abstract", encoded.Abstract}
		if m.HasPerfect() {
			return []strategy{cones, forward, abstract, backward, invariant}
		}
		return []strategy{cones, backward, forward, abstract, invariant}
	}
	p := wordsearch.Problem{Model: m, Property: property}
	onWords := []strategy{{"invariant", p.Invariant}, {"abstract", p.Abstract}, {"backward", p.Backward}}
	if protocol, ok := m.(*broadcast.Protocol); ok {
		crowd := netsearch.Crowd{Protocol: protocol, Property: property}
		return append([]strategy{{"cones", crowd.Cones}, {"forward", crowd.Forward}}, onWords...)
	}
	return onWords
}

// advice ends the reason of an unknown verdict.
func advice(m model.Model) string {
	if system, ok := m.(*channels.System); ok && system.HasPerfect() {
		return "; perfect channels make the question undecidable, and --lossy all asks a decidable one"
	}
	return ""
}
