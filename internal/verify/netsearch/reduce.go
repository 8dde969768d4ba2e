// Package netsearch has the strategies for Petri nets and counter systems.
package netsearch

import (
	"slices"

	"wadsh/internal/model/petri"
)

// Problem is one property of a net.
type Problem struct {
	Net      *petri.Net
	Property int
}

// A place is not pumped, or it starts unbounded, or else this rule fills it.
const (
	notPumped = -1
	fromStart = -2
)

// reducer finds what a search can leave out, without changing the verdict.
type reducer struct {
	Problem
	markable []bool
	live     []int       // the rules that might fire
	targets  []petri.Box // those that might be met
	capped   bool        // some guard or target has an upper bound
	pump     []int       // by place
	pumped   []int       // the pumped places, each after those that its rule needs
	relevant []bool
	useful   []bool // by rule
}

// reduce drops places that are never marked or can be filled without bound, and
// rules that never fire or cannot help. If exact, it keeps every rule that
// changes a kept place, so that the reachable markings stay the same.
func (p Problem) reduce(exact bool) *reduced {
	r := &reducer{Problem: p}
	r.findMarkable()
	for _, target := range p.Net.Bad[p.Property].Targets {
		if r.possible(target) {
			r.targets = append(r.targets, target)
		}
	}
	r.findPumped(r.findRigid())
	r.findRelevant(exact || r.capped)
	return r.project()
}

func (r *reducer) possible(box petri.Box) bool {
	return !slices.ContainsFunc(box, func(b petri.Bound) bool { return b.Min > b.Max || b.Min > 0 && !r.markable[b.Place] })
}

// saturate calls fire for each of the rules once all places in its guard are
// known, where fire may make more places known by calling learn.
func (r *reducer) saturate(rules []int, known func(place int) bool, fire func(rule int, learn func(place int))) {
	missing := make([]int, len(r.Net.Rules))
	waiting := make([][]int32, len(r.Net.Places))
	var ready []int
	for _, rule := range rules {
		for _, b := range r.Net.Rules[rule].Guard {
			if b.Min > 0 && !known(b.Place) {
				missing[rule]++
				waiting[b.Place] = append(waiting[b.Place], int32(rule))
			}
		}
		if missing[rule] == 0 {
			ready = append(ready, rule)
		}
	}
	learn := func(place int) {
		for _, rule := range waiting[place] {
			if missing[rule]--; missing[rule] == 0 {
				ready = append(ready, int(rule))
			}
		}
	}
	for i := 0; i < len(ready); i++ {
		fire(ready[i], learn)
	}
}

func (r *reducer) findMarkable() {
	r.markable = make([]bool, len(r.Net.Places))
	for _, b := range r.Net.Init {
		r.markable[b.Place] = b.Max > 0
	}
	var rules []int
	for rule := range r.Net.Rules {
		if !r.Net.Rules[rule].Guard.Empty() {
			rules = append(rules, rule)
		}
	}
	followers := map[int][]int{} // places that get the tokens of an unmarked one
	r.saturate(rules, func(place int) bool { return r.markable[place] }, func(rule int, learn func(int)) {
		r.live = append(r.live, rule)
		var marked []int
		for _, u := range r.Net.Rules[rule].Updates {
			if u.Add > 0 || slices.ContainsFunc(u.From, func(source int) bool { return r.markable[source] }) {
				marked = append(marked, u.Place)
				continue
			}
			for _, source := range u.From {
				followers[source] = append(followers[source], u.Place)
			}
		}
		for i := 0; i < len(marked); i++ {
			if place := marked[i]; !r.markable[place] {
				r.markable[place], marked = true, append(marked, followers[place]...)
				learn(place)
			}
		}
	})
	slices.Sort(r.live)
}

// findRigid marks the places where an extra token can matter: those with an
// upper bound, and those in a transfer or a reset.
func (r *reducer) findRigid() []bool {
	rigid := make([]bool, len(r.Net.Places))
	inspect := func(box petri.Box) {
		for _, b := range box {
			if b.Max != petri.Unbounded && r.markable[b.Place] {
				rigid[b.Place], r.capped = true, true
			}
		}
	}
	for _, target := range r.targets {
		inspect(target)
	}
	for _, rule := range r.live {
		inspect(r.Net.Rules[rule].Guard)
		for _, u := range r.Net.Rules[rule].Updates {
			rigid[u.Place] = rigid[u.Place] || !u.Plain()
			for _, source := range u.From {
				rigid[source] = true
			}
		}
	}
	return rigid
}

func (r *reducer) findPumped(rigid []bool) {
	r.pump = slices.Repeat([]int{notPumped}, len(r.Net.Places))
	for _, b := range r.Net.Init {
		if b.Max == petri.Unbounded && !rigid[b.Place] {
			r.pump[b.Place] = fromStart
		}
	}
	pumps := slices.DeleteFunc(slices.Clone(r.live), func(rule int) bool {
		return r.Net.Rules[rule].Guard.Capped() || slices.ContainsFunc(r.Net.Rules[rule].Updates, func(u petri.Update) bool { return rigid[u.Place] })
	})
	r.saturate(pumps, func(place int) bool { return r.pump[place] != notPumped }, func(rule int, learn func(int)) {
		for _, u := range r.Net.Rules[rule].Updates {
			if u.Add > 0 && r.pump[u.Place] == notPumped {
				r.pump[u.Place], r.pumped = rule, append(r.pumped, u.Place)
				learn(u.Place)
			}
		}
	})
}

// findRelevant works back from the targets. Unless exact, a rule that only takes
// from relevant places is of no use, since more tokens never hurt.
func (r *reducer) findRelevant(exact bool) {
	r.relevant, r.useful = make([]bool, len(r.Net.Places)), make([]bool, len(r.Net.Rules))
	changers := make([][]int32, len(r.Net.Places))
	for _, rule := range r.live {
		for _, u := range r.Net.Rules[rule].Updates {
			if exact || u.Feeds() {
				changers[u.Place] = append(changers[u.Place], int32(rule))
			}
		}
	}
	var queue []int
	need := func(places ...int) {
		for _, place := range places {
			if !r.relevant[place] && r.markable[place] && r.pump[place] == notPumped {
				r.relevant[place], queue = true, append(queue, place)
			}
		}
	}
	for _, target := range r.targets {
		for _, b := range target {
			need(b.Place)
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, number := range changers[queue[i]] {
			rule := &r.Net.Rules[number]
			if need(rule.Update(queue[i]).From...); r.useful[number] {
				continue
			}
			r.useful[number] = true
			for _, b := range rule.Guard {
				need(b.Place)
			}
			for _, u := range rule.Updates {
				if !u.Plain() && u.Add < 0 { // this update can disable the rule
					need(append(u.Sources(), u.Place)...)
				}
			}
		}
	}
}
