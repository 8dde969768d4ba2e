package certify

import (
	"slices"

	"wadsh/internal/evidence"
	"wadsh/internal/model/channels"
)

func (q *queues) checkControls() error {
	q.controls = map[string][]map[string]bool{}
	for _, control := range q.Controls {
		if !q.fits(q.system.Start(control.States), 0) || len(control.Subwords) != len(q.system.Channels) || q.controls[key(control.States)] != nil {
			return errMisfit
		}
		sets := []map[string]bool{}
		for channel, subwords := range control.Subwords {
			sets = append(sets, map[string]bool{})
			for _, subword := range subwords {
				if sets[channel][key(subword)] = true; len(subword) < 1 || len(subword) > 2 {
					return errMisfit
				}
			}
		}
		q.controls[key(control.States)] = sets
	}
	for states := range q.system.Starts {
		if q.controls[key(states)] == nil {
			return errInitial
		}
	}
	for _, control := range q.Controls {
		if err := q.eachMove(control.States, func(r channels.Rule) bool { return q.controlClosed(control, r) }); err != nil {
			return err
		}
	}
	return nil
}

func (q *queues) controlClosed(control evidence.Control, r channels.Rule) bool {
	before, subwords := q.controls[key(control.States)], slices.Clone(control.Subwords)
	switch r.Action {
	case channels.Send:
		subwords[r.Channel] = append(slices.Clone(subwords[r.Channel]), []int{r.Message})
		for _, subword := range control.Subwords[r.Channel] {
			if len(subword) == 1 {
				subwords[r.Channel] = append(subwords[r.Channel], []int{subword[0], r.Message})
			}
		}
	case channels.Receive:
		if !before[r.Channel][key([]int{r.Message})] {
			return true
		}
		// What is left stood behind the message that was read.
		subwords[r.Channel] = slices.DeleteFunc(slices.Clone(subwords[r.Channel]), func(subword []int) bool {
			return slices.ContainsFunc(subword, func(message int) bool { return !before[r.Channel][key([]int{r.Message, message})] })
		})
	}
	states := slices.Clone(control.States)
	states[r.Process] = r.To
	after := q.controls[key(states)]
	for channel := 0; channel < len(subwords) && after != nil; channel++ {
		if slices.ContainsFunc(subwords[channel], func(subword []int) bool { return !after[channel][key(subword)] }) {
			return false
		}
	}
	return after != nil
}

func (q *queues) controlsAllow(c channels.Config) bool {
	sets := q.controls[key(c[0])]
	for channel := 0; channel < len(sets); channel++ {
		for i, message := range c[1+channel] {
			if !sets[channel][key([]int{message})] ||
				slices.ContainsFunc(c[1+channel][:i], func(earlier int) bool { return !sets[channel][key([]int{earlier, message})] }) {
				return false
			}
		}
	}
	return sets != nil
}
