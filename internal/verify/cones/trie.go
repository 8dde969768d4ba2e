package cones

import "slices"

// trie is a finite language of cones, with a query for subwords.
type trie struct {
	edges [][]edge // by node, sorted by item; node 0 is the root
	whole bool     // it has the empty cone, which covers everything
}

// An edge to node 0 ends a cone. Nothing longer than a cone needs to be kept.
type edge struct {
	item Item
	to   int32
}

func seek(edges []edge, item Item) int {
	low, high := 0, len(edges)
	for low < high {
		if middle := (low + high) / 2; edges[middle].item < item {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// insert adds a cone that nothing covers.
func (t *trie) insert(cone Cone) {
	if t.whole = t.whole || len(cone) == 0; t.edges == nil {
		t.edges = make([][]edge, 1)
	}
	node := int32(0)
	for i, item := range cone {
		at := seek(t.edges[node], item)
		if at == len(t.edges[node]) || t.edges[node][at].item != item {
			t.edges[node] = slices.Insert(t.edges[node], at, edge{item: item})
		}
		next := &t.edges[node][at]
		if i == len(cone)-1 {
			next.to = 0
		} else if next.to == 0 {
			next.to, t.edges = int32(len(t.edges)), append(t.edges, nil)
		}
		node = next.to
	}
}

// covers reports whether some cone of the trie lies below cone.
func (t *trie) covers(cone Cone) bool { return t.whole || t.edges != nil && t.below(0, cone) }

func (t *trie) below(node int32, rest Cone) bool {
	edges := t.edges[node]
	if len(edges) <= len(rest) {
		for _, e := range edges {
			for i, item := range rest {
				if Letter(item) == Letter(e.item) {
					if e.item <= item && (e.to == 0 || t.below(e.to, rest[i+1:])) {
						return true
					}
					break // the first occurrence leaves the most to match
				}
			}
		}
		return false
	}
	for i, item := range rest {
		if slices.Contains(rest[:i], item) {
			continue
		}
		for at := seek(edges, NewItem(Letter(item), 0)); at < len(edges) && edges[at].item <= item; at++ {
			if edges[at].to == 0 || t.below(edges[at].to, rest[i+1:]) {
				return true
			}
		}
	}
	return false
}
