// Package verify decides safety properties. It picks the strategies that fit a
// model, races them, and replays any counterexample before it reports one.
package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"wadsh/internal/diagnostic"
	"wadsh/internal/evidence"
	"wadsh/internal/limit"
	"wadsh/internal/model"
)

// Verdict is the answer for one property.
type Verdict string

// The verdicts.
const (
	Safe    Verdict = "safe"
	Unsafe  Verdict = "unsafe"
	Unknown Verdict = "unknown"
)

// Auto names the race of all strategies that fit.
const Auto = "auto"

// Options steer a check.
type Options struct {
	Strategy string        // "" means Auto
	Timeout  time.Duration // zero means none
	Guard    *limit.Guard
}

// Result is a verdict with what it rests on.
type Result struct {
	Property string  `json:"property"`
	Verdict  Verdict `json:"verdict"`
	Strategy string  `json:"strategy"`
	Seconds  float64 `json:"seconds"`
	Reason   string  `json:"reason,omitempty"`

	Trace     model.Trace                                        `json:"trace,omitempty"`
	Invariant func(context.Context) (*evidence.Invariant, error) `json:"-"`
}

// CheckStrategy refuses a name that no strategy has.
func CheckStrategy(name string) error {
	if slices.Contains(StrategyNames(), name) {
		return nil
	}
	return diagnostic.New("there is no strategy " + diagnostic.Quote(name)).
		WithHint("the strategies are " + strings.Join(StrategyNames(), ", "))
}

// Check decides one property of a model.
func Check(ctx context.Context, m model.Model, property int, options Options) Result {
	started := time.Now()
	ctx, cancel := limit.WithTimeout(ctx, options.Timeout)
	defer cancel()
	if options.Strategy == "" {
		options.Strategy = Auto
	}
	fitting := strategies(m, property)
	chosen := fitting
	if options.Strategy != Auto {
		chosen = slices.DeleteFunc(slices.Clone(fitting), func(s strategy) bool { return s.name != options.Strategy })
	}
	result := Result{Verdict: Unknown}
	if len(chosen) == 0 {
		var names []string
		for _, s := range fitting {
			names = append(names, s.name)
		}
		result.Reason = fmt.Sprintf("the strategy %s does not apply to this model; these do: %s", options.Strategy, strings.Join(names, ", "))
	} else {
		result = race(ctx, options.Guard, chosen, func(ctx context.Context, trace model.Trace) error { return m.Replay(ctx, trace, property) })
	}
	if result.Verdict == Unknown {
		result.Strategy = options.Strategy
		result.Reason += advice(m)
	}
	result.Property = m.Properties()[property]
	result.Seconds = float64(time.Since(started).Microseconds()) / 1e6
	return result
}

// Overall is unsafe if any result is, else unknown if any is, else safe.
func Overall(results []Result) Verdict {
	for _, verdict := range []Verdict{Unsafe, Unknown} {
		if slices.ContainsFunc(results, func(r Result) bool { return r.Verdict == verdict }) {
			return verdict
		}
	}
	return Safe
}

// ErrNoProperty reports a model that says nothing about what is bad.
var ErrNoProperty = errors.New("the model has no bad set to check: give it a `bad` clause or, for a net in a file, use --bad")

// Certificate writes out the evidence of a result that has a verdict.
func (r Result) Certificate(ctx context.Context) (c *evidence.Certificate, err error) {
	c = &evidence.Certificate{
		Format: evidence.Format, Version: evidence.Version,
		Property: r.Property, Verdict: string(r.Verdict), Strategy: r.Strategy, Trace: r.Trace,
	}
	if r.Verdict == Safe {
		c.Invariant, err = r.Invariant(ctx)
	}
	return c, err
}
