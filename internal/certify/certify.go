// Package certify re-checks a certificate against a model. It trusts the model
// packages and plain automata, and uses neither the strategies nor the diagram
// kernel. It does no search: an invariant must pass in one step.
package certify

import (
	"context"
	"errors"
	"fmt"

	"wadsh/internal/evidence"
	"wadsh/internal/model"
	"wadsh/internal/model/broadcast"
	"wadsh/internal/model/channels"
	"wadsh/internal/model/petri"
)

var (
	errMisfit  = errors.New("the invariant does not fit the model")
	errInitial = errors.New("the invariant lacks an initial configuration")
	errBad     = errors.New("the invariant has a bad configuration")
)

func errLeaves(rule string) error { return fmt.Errorf("the step %q can leave the invariant", rule) }

// Check returns nil if the certificate proves its verdict. Any error that is not
// about a limit means that it does not.
func Check(ctx context.Context, m model.Model, property int, c *evidence.Certificate) error {
	if c.Verdict == "unsafe" && c.Invariant == nil {
		return m.Replay(ctx, c.Trace, property)
	}
	if c.Verdict != "safe" || c.Invariant == nil || c.Trace != nil {
		return fmt.Errorf("the verdict %q does not go with the evidence", c.Verdict)
	}
	net, _ := m.(*petri.Net)
	system, _ := m.(*channels.System)
	switch *c.Invariant {
	case evidence.Invariant{}:
	case evidence.Invariant{Words: c.Invariant.Words}:
		if net == nil {
			return checkWords(ctx, m, property, c.Invariant.Words)
		}
	case evidence.Invariant{Net: c.Invariant.Net}:
		if protocol, ok := m.(*broadcast.Protocol); ok {
			counting, err := protocol.Counting(ctx, property)
			if err != nil {
				return err
			}
			net, property = counting, 0
		}
		if net != nil {
			_, err := checkNet(ctx, net, net.Bad[property].Targets, c.Invariant.Net)
			return err
		}
	case evidence.Invariant{Channels: c.Invariant.Channels}:
		if system != nil {
			return checkChannels(ctx, system, property, c.Invariant.Channels)
		}
	}
	return errMisfit
}
