package channels

import (
	"context"
	"slices"
	"strconv"

	"wadsh/internal/automata"
	"wadsh/internal/model"
	"wadsh/wad/nfa"
)

// Layout says how a configuration becomes a word. It is cut into parts, which
// are numbered with the processes first and then the channels.
type Layout struct {
	Order     []int // of the parts in the word
	Letters   []string
	Separator nfa.Letter // ends each channel
	states    [][]nfa.Letter
	messages  []nfa.Letter
	ended     []bool // by part: whether a separator follows it
}

// namedLayout is the paper's: the states, and then each channel, as in p q # a b # #.
func (s *System) namedLayout() *Layout {
	l := &Layout{}
	var letters model.Names
	for i, p := range s.Processes {
		l.states, l.ended = append(l.states, nil), append(l.ended, i == len(s.Processes)-1)
		for _, state := range p.States {
			l.states[i] = append(l.states[i], nfa.Letter(letters.Add(state)))
		}
	}
	for _, message := range s.Messages {
		l.messages = append(l.messages, nfa.Letter(letters.Add(message)))
	}
	separator := "#"
	for slices.Contains(letters.List, separator) {
		separator += "#"
	}
	l.Separator = nfa.Letter(letters.Add(separator))
	l.Letters, l.ended = letters.List, append(l.ended, slices.Repeat([]bool{true}, len(s.Channels))...)
	for part := range l.ended {
		l.Order = append(l.Order, part)
	}
	return l
}

// NumberedLayout has the parts in any order, each followed by the separator.
// States and messages are written by their numbers, so it needs few letters.
func (s *System) NumberedLayout(order []int) *Layout {
	l := &Layout{Order: order, messages: automata.Letters(len(s.Messages)), ended: slices.Repeat([]bool{true}, len(order))}
	l.Separator = nfa.Letter(len(s.Messages))
	for _, p := range s.Processes {
		l.states, l.Separator = append(l.states, automata.Letters(len(p.States))), max(l.Separator, nfa.Letter(len(p.States)))
	}
	for letter := range int(l.Separator) {
		l.Letters = append(l.Letters, strconv.Itoa(letter))
	}
	l.Letters = append(l.Letters, "#")
	return l
}

// Encode implements model.Model. The steps are semi-lossy, and the bad sets are
// upward closed on the lossy channels.
func (s *System) Encode(ctx context.Context) (*model.Encoding, error) {
	return s.EncodeIn(ctx, s.namedLayout())
}

// EncodeIn is Encode with another layout.
func (s *System) EncodeIn(ctx context.Context, l *Layout) (*model.Encoding, error) {
	alphabet, err := nfa.NewAlphabet(l.Letters...)
	if err != nil {
		return nil, err
	}
	start := Target{States: map[int][]int{}, Contents: map[int]*nfa.Automaton{}}
	for i, p := range s.Processes {
		start.States[i] = p.Initial
	}
	for i := range s.Channels {
		start.Contents[i] = automata.Path[nfa.Letter]()
	}
	encoding := &model.Encoding{Alphabet: alphabet, Init: s.encodeTarget(l, start, false)}
	var budget model.Budget
	for _, r := range s.Rules {
		graph := s.encodeRule(l, r)
		if err := budget.Spend(ctx, automata.Size(graph)); err != nil {
			return nil, err
		}
		encoding.Rules = append(encoding.Rules, model.Rule{Name: s.RuleName(r), Graph: graph})
	}
	for _, property := range s.Bad {
		targets := make([]*nfa.Automaton, len(property.Targets))
		for i, target := range property.Targets {
			targets[i] = s.encodeTarget(l, target, true)
			if err := budget.Spend(ctx, automata.Size(targets[i])); err != nil {
				return nil, err
			}
		}
		encoding.Bad = append(encoding.Bad, automata.Union(targets...))
	}
	return encoding, nil
}

// free accepts whatever a part can hold.
func (l *Layout) free(part int) *nfa.Automaton {
	if part < len(l.states) {
		return automata.OneOf(l.states[part]...)
	}
	return automata.AnyOf(l.messages...)
}

func (s *System) encodeTarget(l *Layout, target Target, closed bool) *nfa.Automaton {
	var pieces []*nfa.Automaton
	for _, part := range l.Order {
		piece, channel := l.free(part), part-len(s.Processes)
		if states, restricted := target.States[part]; restricted {
			var letters []nfa.Letter
			for _, state := range states {
				letters = append(letters, l.states[part][state])
			}
			piece = automata.OneOf(letters...)
		} else if words := target.Contents[channel]; words != nil {
			piece = automata.Relabel(words, func(message nfa.Letter) (nfa.Letter, bool) { return l.messages[message], true })
			if closed && s.Channels[channel].Lossy {
				piece = automata.Pad(piece, l.messages)
			}
		}
		if pieces = append(pieces, piece); l.ended[part] {
			pieces = append(pieces, automata.Path(l.Separator))
		}
	}
	return automata.Concat(pieces...)
}

func (s *System) encodeRule(l *Layout, r Rule) *nfa.Transducer {
	g := &nfa.Transducer{}
	at := g.AddState(false)
	g.Start = []nfa.State{at}
	step := func(labels ...nfa.Pair) {
		next := g.AddState(false)
		for _, label := range labels {
			g.AddEdge(at, label, next)
		}
		at = next
	}
	loop := func(labels ...nfa.Pair) {
		for _, label := range labels {
			g.AddEdge(at, label, at)
		}
	}
	messages, touched := automata.Copies(l.messages...), 1
	if r.Action != Local {
		touched++
	}
	for _, part := range l.Order {
		switch own := r.Action != Local && part == len(s.Processes)+r.Channel; {
		case part == r.Process:
			step(nfa.Pair{In: l.states[part][r.From], Out: l.states[part][r.To]})
			touched--
		case part < len(s.Processes):
			step(automata.Copies(l.states[part]...)...)
		case own && r.Action == Send:
			loop(messages...)
			step(nfa.Pair{In: nfa.Eps, Out: l.messages[r.Message]})
			touched--
		case own:
			for message, letter := range l.messages {
				if message != r.Message && s.Channels[r.Channel].Lossy {
					loop(nfa.Pair{In: letter, Out: nfa.Eps})
				}
			}
			step(nfa.Pair{In: l.messages[r.Message], Out: nfa.Eps})
			touched--
			fallthrough
		default:
			loop(messages...)
		}
		if l.ended[part] {
			step(automata.Copies(l.Separator)...)
		}
		if touched == 0 {
			break
		}
	}
	// The rest is copied as it is, which lets an image stop here.
	loop(automata.Copies(automata.Letters(len(l.Letters))...)...)
	g.Accept[at] = true
	return g
}

// Decode implements model.Model.
func (s *System) Decode(word nfa.Word) (model.Config, bool) {
	c, ok := s.Split(word)
	if !ok {
		return model.Config{}, false
	}
	return s.Named(c), true
}

// Split reads a word of the encoding that Encode gives.
func (s *System) Split(word nfa.Word) (Config, bool) {
	l, count := s.namedLayout(), len(s.Processes)
	if len(word) <= count || word[count] != l.Separator {
		return nil, false
	}
	c := Config{nil, nil}
	for i, letter := range word {
		switch {
		case i < count:
			c[0] = append(c[0], slices.Index(l.states[i], letter))
		case i > count && letter == l.Separator:
			c = append(c, nil)
		case i > count:
			c[len(c)-1] = append(c[len(c)-1], slices.Index(l.messages, letter))
		}
	}
	complete := len(c) == 2+len(s.Channels) && c[len(c)-1] == nil && !slices.Contains(slices.Concat(c...), -1)
	return c[:len(c)-1], complete
}
