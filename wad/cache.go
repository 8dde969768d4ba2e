package wad

const (
	maxCacheEntries = 1 << 23
	cacheEntryBytes = 16
)

// cache remembers recent Boolean operations. A new entry replaces an old one.
type cache struct {
	entries []cacheEntry
	stored  int // since the last resize
}

type cacheEntry struct {
	op           operator
	p, q, result Node
}

func (c *cache) bytes() int64 { return cacheEntryBytes * int64(len(c.entries)) }

func (c *cache) resize(entries int) { *c = cache{entries: make([]cacheEntry, entries)} }

// entry keeps pairs of neighbouring IDs in neighbouring entries, since a
// diagram's nodes tend to be numbered in the order in which they are visited.
func (c *cache) entry(op operator, p, q Node) *cacheEntry {
	tile := (uint64(p>>4)<<32 | uint64(q>>4) | uint64(op)<<28) * 0x9E3779B97F4A7C15
	tile = (tile ^ tile>>32) * 0xD6E8FEB86659FD93
	return &c.entries[(tile>>32+uint64(p&15<<4|q&15))&uint64(len(c.entries)-1)]
}

// remember stores a result, and doubles the cache each time that it has turned over.
func (t *Table) remember(op operator, p, q, result Node) {
	c := &t.cache
	if c.stored++; c.stored > len(c.entries) && len(c.entries) < min(maxCacheEntries, 8*t.count+1<<16) && 16*c.bytes() <= t.limit {
		old := c.entries
		c.resize(2 * len(old))
		for _, entry := range old {
			if entry.op != 0 {
				t.poll(1)
				*c.entry(entry.op, entry.p, entry.q) = entry
			}
		}
	}
	*c.entry(op, p, q) = cacheEntry{op, p, q, result}
}
