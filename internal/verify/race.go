package verify

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"wadsh/internal/diagnostic"
	"wadsh/internal/evidence"
	"wadsh/internal/limit"
	"wadsh/internal/model"
)

// headStart separates the starts of the strategies. Most models fall to the
// first within it, so they cost one core and always get the same trace.
const headStart = 25 * time.Millisecond

// strategy is one way to decide one property. An error means no verdict.
type strategy struct {
	name string
	run  func(context.Context, *limit.Task) (evidence.Outcome, error)
}

type attempt struct {
	index    int
	outcome  evidence.Outcome
	err      error
	progress limit.Progress
}

type replayer func(context.Context, model.Trace) error

// race returns the first verdict, once every other strategy has stopped. The Go
// scheduler shares the cores among them, and the guard shares the memory.
func race(parent context.Context, guard *limit.Guard, entrants []strategy, replay replayer) Result {
	ctx, stop := context.WithCancel(parent)
	defer stop()
	finished := make(chan attempt, len(entrants))
	started, running := 0, 0
	startNext := func() {
		if started < len(entrants) && (ctx.Err() == nil || started == 0) {
			go func(index int) { finished <- try(ctx, guard, index, entrants[index], replay) }(started)
			started++
			running++
		}
	}
	ticker := time.NewTicker(headStart)
	defer ticker.Stop()
	result := Result{Verdict: Unknown}
	attempts := make([]attempt, len(entrants))
	for startNext(); running > 0; startNext() {
		select {
		case <-ticker.C:
		case done := <-finished:
			running--
			attempts[done.index] = done
			if done.err == nil && result.Verdict == Unknown {
				stop()
				result = Result{Verdict: Safe, Strategy: entrants[done.index].name, Trace: done.outcome.Trace, Invariant: done.outcome.Invariant}
				if result.Trace != nil {
					result.Verdict = Unsafe
				}
			}
		}
	}
	if result.Verdict == Unknown {
		result.Reason = reason(limit.Stopped(parent), attempts[:started])
	}
	return result
}

func try(ctx context.Context, guard *limit.Guard, index int, s strategy, replay replayer) (done attempt) {
	ctx, task := guard.Start(ctx, s.name)
	defer func() {
		if fault := recover(); fault != nil {
			done.err = fmt.Errorf("internal error, please report it: %v", fault)
		}
		done.index, done.progress = index, task.Progress()
		task.End()
	}()
	if done.outcome, done.err = s.run(ctx, task); done.err == nil && done.outcome.Trace != nil {
		if done.err = replay(ctx, done.outcome.Trace); done.err != nil && !limit.Reached(done.err) {
			done.err = fmt.Errorf("internal error, please report it: the counterexample does not replay: %w", done.err)
		}
	}
	return done
}

// reason says why the race ended and what each strategy had reached.
func reason(stopped error, attempts []attempt) string {
	var parts []string
	if stopped != nil {
		parts = append(parts, stopped.Error())
	}
	for _, a := range attempts {
		reached := fmt.Sprintf("round %d with %s", a.progress.Round, diagnostic.Count(int(a.progress.Nodes), "node"))
		switch {
		case errors.Is(a.err, stopped):
			parts = append(parts, a.progress.Name+" reached "+reached)
		case limit.Reached(a.err):
			parts = append(parts, fmt.Sprintf("%s stopped in %s: %v", a.progress.Name, reached, a.err))
		default:
			parts = append(parts, fmt.Sprintf("%s gave up: %v", a.progress.Name, a.err))
		}
	}
	return strings.Join(parts, "; ")
}
