// Package wad implements weakly acyclic diagrams: shared minimal DFAs whose only
// cycles are self-loops. They are to weakly acyclic languages what BDDs are to
// Boolean functions.
//
// A [Table] keeps one [Node] for each language, so equality is ==, emptiness is
// == [Empty] and universality is == [All]. Every result is exact: an operation
// whose result is not weakly acyclic returns a [*NotWeaklyAcyclicError].
//
// An operation that takes a context stops soon after it ends, and returns its
// cause. A stopped or failed operation leaves the table valid. No operation
// recurses, so a diagram may be as deep as memory allows. A Table is not safe
// for concurrent use.
package wad

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"wadsh/internal/bitset"
	"wadsh/internal/intern"
	"wadsh/internal/limit"
	"wadsh/wad/nfa"
)

// Node identifies a language in a Table. It keeps its number until it is collected.
type Node uint32

const (
	// Empty is the node of ∅ in every table.
	Empty Node = 0
	// All is the node of Σ* in every table.
	All Node = 1
	// Self marks a self-loop among the successors given to Make.
	Self Node = math.MaxUint32
)

// A node's record is its rank, its first parent, and then a successor for each
// letter. The rank is twice the longest distance to a terminal, plus one if it
// accepts.
//
// The first parent is the first node made with this one as its highest
// successor. Most nodes are a first parent, and are found without the hash
// table, in memory that was just touched. The field is Empty while there is no
// such node, and Self once it has been collected.
const (
	rankField = iota
	parentField
	headerFields
)

const (
	pageBytes    = 32 << 10
	initialSlots = 64
	maxNodes     = math.MaxInt32
)

// Table is the set of live nodes over one alphabet.
type Table struct {
	width     int      // letters
	pages     [][]Node // records; growing by a page never copies the others
	pageShift uint
	pageCount int        // pages that are allocated
	live      bitset.Set // which IDs are in use
	count     int
	nextFree  int    // no ID below it is free
	slots     []Node // open addressing; Empty marks a free slot
	hashed    int    // nodes in slots
	cache     cache
	limit     int64

	ctx    context.Context // of the operation in progress
	ticks  int
	frames []frame
	rows   []Node
}

// NewTable returns a table with only Empty and All, and a memory limit of 4 GiB.
func NewTable(alphabet *nfa.Alphabet) *Table { return newTable(alphabet.Len()) }

func newTable(width int) *Table {
	t := &Table{
		width:     width,
		pageShift: uint(bits.Len(uint(pageBytes/4/(width+headerFields)|1)) - 1),
		slots:     make([]Node, initialSlots),
		limit:     limit.DefaultMemory,
		ctx:       context.Background(),
	}
	t.cache.resize(initialSlots)
	loops := slices.Repeat([]Node{Self}, width)
	t.store(loops, 0)
	t.store(loops, 1)
	return t
}

// SetMemoryLimit bounds the bytes that the table and one operation's working
// memory may take. An operation that needs more fails.
func (t *Table) SetMemoryLimit(bytes int64) { t.limit = bytes }

// Len is the number of live nodes, the two terminals included.
func (t *Table) Len() int { return t.count }

// Bytes is the memory that the table holds, its cache included.
func (t *Table) Bytes() int64 { return t.nodeBytes() + t.cache.bytes() }

func (t *Table) nodeBytes() int64 {
	return int64(4*t.pageCount*(t.width+headerFields)<<t.pageShift + 4*len(t.slots) + 8*len(t.live))
}

func (t *Table) record(q Node) []Node {
	stride := t.width + headerFields
	start := int(q&(1<<t.pageShift-1)) * stride
	return t.pages[q>>t.pageShift][start : start+stride]
}

func (t *Table) row(q Node) []Node { return t.record(q)[headerFields:] }

func (t *Table) rank(q Node) Node { return t.record(q)[rankField] }

// Accepting reports whether the language of q has the empty word.
func (t *Table) Accepting(q Node) bool { return t.rank(q)&1 == 1 }

// Next returns the residual of q by one letter. On a self-loop that is q.
func (t *Table) Next(q Node, letter nfa.Letter) Node {
	if next := t.row(q)[letter]; next != Self {
		return next
	}
	return q
}

// Make returns the node with the given successors, one for each letter, that
// has the empty word if accept is set. A successor is a live node or Self.
func (t *Table) Make(successors []Node, accept bool) (q Node, err error) {
	if len(successors) != t.width {
		return Empty, fmt.Errorf("%d successors given for %d letters", len(successors), t.width)
	}
	for _, next := range successors {
		if next != Self && (int(next>>6) >= len(t.live) || !t.live.Has(int(next))) {
			return Empty, fmt.Errorf("node %d is not in the table", next)
		}
	}
	defer t.finish(&err)
	return t.make(successors, accept), nil
}

func (t *Table) make(row []Node, accept bool) Node {
	var flag Node
	if accept {
		flag = 1
	}
	// Only the highest successor can have the same language under another row.
	highest, height := t.highest(row)
	if highest == Self {
		return flag
	}
	if t.unrolls(row, accept, highest) {
		return highest
	}
	rank := 2*(height+1) + flag
	parent := &t.record(highest)[parentField]
	if *parent == Empty {
		*parent = t.store(row, rank)
		return *parent
	}
	if *parent != Self && t.is(*parent, row, rank) {
		return *parent
	}
	if 2*t.hashed >= len(t.slots) {
		t.reserve(8 * int64(len(t.slots)))
		t.slots, t.hashed = t.rehash(t.live)
	}
	mask := uint32(len(t.slots) - 1)
	slot := hash(row, rank) & mask
	for ; t.slots[slot] != Empty; slot = (slot + 1) & mask {
		if t.is(t.slots[slot], row, rank) {
			return t.slots[slot]
		}
	}
	t.slots[slot] = t.store(row, rank)
	t.hashed++
	return t.slots[slot]
}

func hash(row []Node, rank Node) uint32 { return intern.Hash(row) + uint32(rank&1) }

func (t *Table) is(q Node, row []Node, rank Node) bool {
	record := t.record(q)
	return record[rankField] == rank && slices.Equal(record[headerFields:], row)
}

// highest returns the successor farthest from the terminals, or Self if there is none.
func (t *Table) highest(row []Node) (highest, height Node) {
	highest = Self
	previous := Self
	for _, next := range row {
		if next == previous || next == Self {
			continue
		}
		previous = next
		if h := t.rank(next) >> 1; highest == Self || h > height {
			highest, height = next, h
		}
	}
	return highest, height
}

// unrolls reports whether row is the row of q with some self-loops spelled as q.
func (t *Table) unrolls(row []Node, accept bool, q Node) bool {
	if t.Accepting(q) != accept {
		return false
	}
	for letter, own := range t.row(q) {
		if next := row[letter]; next != own && (next != q || own != Self) {
			return false
		}
	}
	return true
}

// store writes a record under the lowest free ID.
func (t *Table) store(row []Node, rank Node) Node {
	word := t.nextFree >> 6
	for word < len(t.live) && t.live[word] == math.MaxUint64 {
		word++
	}
	if word == len(t.live) {
		t.live = append(t.live, 0)
	}
	id := word<<6 + bits.TrailingZeros64(^t.live[word])
	if id >= maxNodes {
		panic(stop{limit.Exceeded("nodes", maxNodes)})
	}
	page := id >> t.pageShift
	if page == len(t.pages) {
		t.pages = append(t.pages, nil)
	}
	if t.pages[page] == nil {
		size := (t.width + headerFields) << t.pageShift
		t.reserve(4 * int64(size))
		t.pages[page] = make([]Node, size)
		t.pageCount++
	}
	t.live.Add(id)
	t.count++
	t.nextFree = id + 1
	record := t.record(Node(id))
	record[rankField], record[parentField] = rank, Empty
	copy(record[headerFields:], row)
	return Node(id)
}

// rehash builds a roomy hash table of those hashed nodes that are to be kept.
func (t *Table) rehash(keep bitset.Set) (slots []Node, count int) {
	// Going by ID reads the records in the order of memory.
	members := make(bitset.Set, len(keep))
	for _, q := range t.slots {
		if q != Empty && keep.Has(int(q)) {
			members.Add(int(q))
			count++
		}
	}
	slots = make([]Node, max(initialSlots, 1<<bits.Len(uint(3*count))))
	mask := uint32(len(slots) - 1)
	for id := range members.All() {
		t.poll(t.width)
		slot := hash(t.row(Node(id)), t.rank(Node(id))) & mask
		for slots[slot] != Empty {
			slot = (slot + 1) & mask
		}
		slots[slot] = Node(id)
	}
	return slots, count
}
