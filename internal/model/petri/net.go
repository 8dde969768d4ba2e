// Package petri models Petri nets and their extensions: transfers, resets and
// tests for zero or any other bound.
package petri

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"wadsh/internal/diagnostic"
	"wadsh/internal/limit"
	"wadsh/internal/model"
)

// Unbounded is the Max of a bound that has none.
const Unbounded = math.MaxInt

// Net is a counter system. A marking is a slice of counts, by place.
type Net struct {
	Name    string     `json:"name"`
	Places  []string   `json:"places"`
	Aliases []string   `json:"aliases,omitempty"` // the IDs of a PNML file
	Init    Box        `json:"init"`              // a bound for every place
	Rules   []Rule     `json:"rules"`
	Bad     []Property `json:"bad"`
}

// Bound keeps a place from Min to Max.
type Bound struct {
	Place int `json:"place"`
	Min   int `json:"min"`
	Max   int `json:"max"`
}

// Box is a conjunction of bounds, sorted by place, with each place at most once.
type Box []Bound

// Property is a named union of bad boxes.
type Property struct {
	Name    string `json:"name"`
	Targets []Box  `json:"targets"`
}

// Rule changes all its places at once. It is disabled outside its guard, and
// where a count would become negative. Make one with NewRule.
type Rule struct {
	Name    string   `json:"name,omitempty"`
	Guard   Box      `json:"guard"`
	Updates []Update `json:"updates"` // sorted by place
}

// Update gives a place its old count (unless Reset), plus the old counts of From, plus Add.
type Update struct {
	Place int   `json:"place"`
	Add   int   `json:"add"`
	Reset bool  `json:"reset,omitempty"`
	From  []int `json:"from,omitempty"`
}

// Plain reports whether the update only adds a constant.
func (u Update) Plain() bool { return !u.Reset && len(u.From) == 0 }

// Sources lists the places whose old counts make up the new one.
func (u Update) Sources() []int {
	if u.Reset {
		return u.From
	}
	return append([]int{u.Place}, u.From...)
}

// Plain reports whether the rule has neither transfers nor resets.
func (r *Rule) Plain() bool {
	return !slices.ContainsFunc(r.Updates, func(u Update) bool { return !u.Plain() })
}

// Update returns what the rule does to a place.
func (r *Rule) Update(place int) Update {
	if i, found := slices.BinarySearchFunc(r.Updates, place, func(u Update, p int) int { return cmp.Compare(u.Place, p) }); found {
		return r.Updates[i]
	}
	return Update{Place: place}
}

// Touched lists the places that the rule reads or writes.
func (r *Rule) Touched() (places []int) {
	for _, b := range r.Guard {
		places = append(places, b.Place)
	}
	for _, u := range r.Updates {
		places = append(append(places, u.Place), u.From...)
	}
	slices.Sort(places)
	return slices.Compact(places)
}

// NewBox sorts and merges bounds, in place.
func NewBox(bounds []Bound) Box {
	slices.SortFunc(bounds, func(a, b Bound) int { return cmp.Compare(a.Place, b.Place) })
	box := bounds[:0]
	for _, b := range bounds {
		if last := len(box) - 1; last >= 0 && box[last].Place == b.Place {
			box[last].Min, box[last].Max = max(box[last].Min, b.Min), min(box[last].Max, b.Max)
		} else if b.Min > 0 || b.Max != Unbounded {
			box = append(box, b)
		}
	}
	return box
}

// NewRule takes over a guard and one update for each place that changes. It
// makes the guard say which tokens the plain updates take.
func NewRule(name string, guard []Bound, updates []Update) Rule {
	box := NewBox(guard)
	updates = slices.DeleteFunc(updates, func(u Update) bool { return u.Plain() && u.Add == 0 })
	slices.SortFunc(updates, func(a, b Update) int { return cmp.Compare(a.Place, b.Place) })
	var implied []Bound
	for _, u := range updates {
		if u.Plain() && box.Bound(u.Place).Min < -u.Add {
			implied = append(implied, Bound{u.Place, -u.Add, Unbounded})
		}
	}
	if implied != nil {
		box = NewBox(append(implied, box...))
	}
	return Rule{name, box, updates}
}

// Bound returns what the box asks of a place.
func (b Box) Bound(place int) Bound {
	if i, found := slices.BinarySearchFunc(b, place, func(b Bound, p int) int { return cmp.Compare(b.Place, p) }); found {
		return b[i]
	}
	return Bound{place, 0, Unbounded}
}

// Holds reports whether a marking is in the box.
func (b Box) Holds(marking []int) bool {
	for _, bound := range b {
		if count := marking[bound.Place]; count < bound.Min || count > bound.Max {
			return false
		}
	}
	return true
}

// Empty reports whether the box has no marking.
func (b Box) Empty() bool {
	return slices.ContainsFunc(b, func(bound Bound) bool { return bound.Min > bound.Max })
}

// Capped reports whether the box has an upper bound.
func (b Box) Capped() bool {
	return slices.ContainsFunc(b, func(bound Bound) bool { return bound.Max != Unbounded })
}

// mostTokens leaves room to add two counts.
const mostTokens = 1 << 61

var errOverflow = limit.Exceeded("tokens in a place", mostTokens)

// Fire changes a marking by the rule, unless the rule is disabled.
func (r *Rule) Fire(marking []int) (fired bool, err error) {
	if !r.Guard.Holds(marking) {
		return false, nil
	}
	counts := make([]int, 0, 8)
	for _, u := range r.Updates {
		count := u.Add
		if !u.Reset {
			count += marking[u.Place]
		}
		for _, source := range u.From {
			count = min(count+marking[source], mostTokens+1)
		}
		if count < 0 {
			return false, nil
		}
		if counts = append(counts, count); count > mostTokens {
			return false, errOverflow
		}
	}
	for i, u := range r.Updates {
		marking[u.Place] = counts[i]
	}
	return true, nil
}

// RuleName returns the name of a rule, or else its number, counted from 1.
func (n *Net) RuleName(rule int) string {
	if name := n.Rules[rule].Name; name != "" {
		return name
	}
	return "rule " + strconv.Itoa(rule+1)
}

// Title implements model.Model.
func (n *Net) Title() string { return n.Name }

// Summary implements model.Model.
func (n *Net) Summary() string {
	return "net with " + diagnostic.Count(len(n.Places), "place") + " and " + diagnostic.Count(len(n.Rules), "rule")
}

// Properties implements model.Model.
func (n *Net) Properties() (names []string) {
	for _, property := range n.Bad {
		names = append(names, property.Name)
	}
	return names
}

// Validate implements model.Model.
func (n *Net) Validate() error {
	valid := len(n.Init) == len(n.Places) && n.validBox(n.Init) && !n.Init.Empty() && model.Distinct(n.Places) &&
		(n.Aliases == nil || len(n.Aliases) == len(n.Places))
	for _, rule := range n.Rules {
		valid = valid && n.validBox(rule.Guard)
		for i, u := range rule.Updates {
			valid = valid && model.Within(len(n.Places), append(u.Sources(), u.Place)...) && (i == 0 || rule.Updates[i-1].Place < u.Place) &&
				u.Add >= -mostStored && u.Add <= mostStored && (!u.Plain() || rule.Guard.Bound(u.Place).Min >= -u.Add)
		}
	}
	for _, property := range n.Bad {
		valid = valid && !slices.ContainsFunc(property.Targets, func(b Box) bool { return !n.validBox(b) })
	}
	if !valid {
		return model.ErrMalformed
	}
	return nil
}

// mostStored allows for constants that are sums of several within the limit.
const mostStored = limit.Tokens << 20

func (n *Net) validBox(box Box) bool {
	for i, b := range box {
		if !model.Within(len(n.Places), b.Place) || i > 0 && box[i-1].Place >= b.Place || b.Min < 0 || b.Min > mostStored ||
			b.Max < -1 || b.Max > mostStored && b.Max != Unbounded {
			return false
		}
	}
	return true
}

// Config names the places of a marking.
func (n *Net) Config(marking []int) (config model.Config) {
	for place, count := range marking {
		if count > 0 {
			config.Marking = append(config.Marking, model.Entry[int]{Name: n.Places[place], Value: count})
		}
	}
	return config
}

// Trace writes out a run. It fails if a rule is disabled.
func (n *Net) Trace(ctx context.Context, start, rules []int) (model.Trace, error) {
	marking := slices.Clone(start)
	trace := model.Trace{{Config: n.Config(marking)}}
	for _, rule := range rules {
		if fired, err := n.Rules[rule].Fire(marking); err != nil {
			return nil, err
		} else if !fired {
			return nil, fmt.Errorf("%s is not enabled", n.RuleName(rule))
		}
		if err := limit.Stopped(ctx); err != nil {
			return nil, err
		}
		trace = append(trace, model.Step{Rule: n.RuleName(rule), Config: n.Config(marking)})
	}
	return trace, nil
}

// IsBad reports whether a marking is in some target of a property.
func (p Property) IsBad(marking []int) bool {
	return slices.ContainsFunc(p.Targets, func(b Box) bool { return b.Holds(marking) })
}

// Replay implements model.Model.
func (n *Net) Replay(ctx context.Context, trace model.Trace, property int) error {
	places := model.NamesOf(n.Places)
	rules := map[string][]*Rule{}
	for i := range n.Rules {
		rules[n.RuleName(i)] = append(rules[n.RuleName(i)], &n.Rules[i])
	}
	return model.Semantics[[]int]{
		Parse:   func(config model.Config) ([]int, error) { return parseMarking(config, places) },
		Initial: n.Init.Holds,
		Bad:     n.Bad[property].IsBad,
		Steps: func(name string, from, to []int) (bool, error) {
			for _, rule := range rules[name] {
				marking := slices.Clone(from)
				if fired, err := rule.Fire(marking); err != nil || fired && slices.Equal(marking, to) {
					return fired, err
				}
			}
			return false, nil
		},
	}.Walk(ctx, trace)
}

func parseMarking(config model.Config, places *model.Names) ([]int, error) {
	if config.Letters != nil || config.States != nil {
		return nil, fmt.Errorf("%s is not a marking", config)
	}
	marking := make([]int, len(places.List))
	for _, entry := range config.Marking {
		place, known := places.Find(entry.Name)
		if !known || entry.Value < 0 || entry.Value > mostTokens {
			return nil, fmt.Errorf("%s = %d is not part of a marking", entry.Name, entry.Value)
		}
		marking[place] = entry.Value
	}
	return marking, nil
}
