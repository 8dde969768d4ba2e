package wad

import (
	"context"
	"math/big"
	"math/rand/v2"

	"wadsh/wad/nfa"
)

// tally says how many words of some length lead from the root to a node.
type tally struct {
	node  Node
	paths *big.Int
}

// advance extends the words of a layer by one letter.
func (t *Table) advance(layer []tally) []tally {
	var next []tally
	positions := map[Node]int{}
	for _, from := range layer {
		t.poll(t.width * (1 + len(from.paths.Bits())/16))
		for letter := range nfa.Letter(t.width) {
			to := t.Next(from.node, letter)
			if to == Empty {
				continue
			}
			if at, known := positions[to]; known {
				next[at].paths.Add(next[at].paths, from.paths)
			} else {
				positions[to], next = len(next), append(next, tally{to, new(big.Int).Set(from.paths)})
			}
		}
	}
	return next
}

// Count returns the number of words of q that have the given length.
func (t *Table) Count(ctx context.Context, q Node, length int) (count *big.Int, err error) {
	defer t.begin(ctx).finish(&err)
	count = new(big.Int)
	layer := []tally{{q, big.NewInt(1)}}
	for ; length > 0 && len(layer) > 0; length-- {
		layer = t.advance(layer)
	}
	for _, end := range layer {
		if length == 0 && t.Accepting(end.node) {
			count.Add(count, end.paths)
		}
	}
	return count, nil
}

// Sample draws one of the words of q with the given length, each with the same chance.
func (t *Table) Sample(ctx context.Context, q Node, length int, random *rand.Rand) (word nfa.Word, found bool, err error) {
	defer t.begin(ctx).finish(&err)
	if length < 0 {
		return nil, false, nil
	}
	// Only every stride-th layer is kept; the walk back recomputes the others.
	stride := 1
	for stride*stride < length {
		stride++
	}
	var kept [][]tally
	layer := []tally{{q, big.NewInt(1)}}
	for i := 0; i < length && len(layer) > 0; i++ {
		if i%stride == 0 {
			kept = append(kept, layer)
		}
		layer = t.advance(layer)
	}
	var ends []tally
	total := new(big.Int)
	for _, end := range layer {
		if t.Accepting(end.node) {
			ends = append(ends, end)
			total.Add(total, end.paths)
		}
	}
	if len(ends) == 0 {
		return nil, false, nil
	}
	index := below(total, random)
	for _, end := range ends {
		if q = end.node; among(index, end.paths) {
			break
		}
	}
	word = make(nfa.Word, length)
	for block := len(kept) - 1; block >= 0; block-- {
		layers := [][]tally{kept[block]}
		for len(layers) < min(stride, length-block*stride) {
			layers = append(layers, t.advance(layers[len(layers)-1]))
		}
		for i := len(layers) - 1; i >= 0; i-- {
			q, word[block*stride+i] = t.stepBack(layers[i], q, index)
		}
	}
	return word, true, nil
}

// stepBack finds the last edge of the index-th path to q, and that path's index before it.
func (t *Table) stepBack(layer []tally, q Node, index *big.Int) (Node, nfa.Letter) {
	for _, from := range layer {
		for letter := range nfa.Letter(t.width) {
			if t.Next(from.node, letter) == q && among(index, from.paths) {
				return from.node, letter
			}
		}
	}
	panic("wad: the paths to a node do not add up")
}

// among reports whether index falls among the next count items, and skips them if not.
func among(index, count *big.Int) bool {
	if index.Cmp(count) < 0 {
		return true
	}
	index.Sub(index, count)
	return false
}

// below draws uniformly from 0 to bound-1.
func below(bound *big.Int, random *rand.Rand) *big.Int {
	bytes := make([]byte, (bound.BitLen()+7)/8)
	for draw := new(big.Int); ; {
		for i := range bytes {
			bytes[i] = byte(random.Uint32())
		}
		if draw.SetBytes(bytes).Rsh(draw, uint(8*len(bytes)-bound.BitLen())).Cmp(bound) < 0 {
			return draw
		}
	}
}
