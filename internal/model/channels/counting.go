package channels

import (
	"fmt"

	"wadsh/internal/model/petri"
)

// Counting is the net that forgets the order of the messages in each channel.
// It can follow every run of the system, and a loss only takes a token away.
type Counting struct {
	Net        *petri.Net
	FirstState []int          // by process: the place of its state 0
	Queued     map[[2]int]int // by channel and message: the place that counts it, if a rule uses it
}

// Counting returns the counting net. Its places are named by position.
func (s *System) Counting() Counting {
	c := Counting{Net: &petri.Net{}, Queued: map[[2]int]int{}}
	addPlace := func(name string, tokens int) int {
		place := len(c.Net.Places)
		c.Net.Places, c.Net.Init = append(c.Net.Places, name), append(c.Net.Init, petri.Bound{Place: place, Min: tokens, Max: tokens})
		return place
	}
	for i, p := range s.Processes {
		c.FirstState = append(c.FirstState, len(c.Net.Places))
		for state := range p.States {
			addPlace(fmt.Sprintf("process %d state %d", i, state), 0)
		}
		start := addPlace(fmt.Sprintf("process %d start", i), 1)
		for _, state := range p.Initial {
			c.Net.Rules = append(c.Net.Rules, petri.Arcs{Takes: map[int]int{start: 1}, Gives: map[int]int{c.FirstState[i] + state: 1}}.Rule(""))
		}
	}
	for _, r := range s.Rules {
		arcs := petri.Arcs{Takes: map[int]int{c.FirstState[r.Process] + r.From: 1}, Gives: map[int]int{c.FirstState[r.Process] + r.To: 1}}
		key := [2]int{r.Channel, r.Message}
		if _, known := c.Queued[key]; !known && r.Action != Local {
			c.Queued[key] = addPlace(fmt.Sprintf("channel %d message %d", r.Channel, r.Message), 0)
		}
		switch r.Action {
		case Send:
			arcs.Gives[c.Queued[key]] = 1
		case Receive:
			arcs.Takes[c.Queued[key]] = 1
		}
		c.Net.Rules = append(c.Net.Rules, arcs.Rule(""))
	}
	return c
}
