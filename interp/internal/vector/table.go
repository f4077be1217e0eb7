package vector

import "slices"

// A table numbers keys of a fixed number of words in the order that they are added.
// Each slot holds its key too, so that a look-up touches one place in memory.
type table struct {
	words int
	keys  []uint64 // by number
	slots []uint64 // a number plus one, or 0, and then the key
	shift uint     // a hash shifted by this is a slot
}

const absent = ^uint32(0)

func hashKey(key []uint64) uint64 {
	h := uint64(0)
	for _, word := range key {
		h = (h ^ word) * 0x9e3779b97f4a7c15
		h = (h ^ h>>32) * 0xbf58476d1ce4e5b9
	}
	return h
}

// reset empties the table, and makes room for n keys.
func (t *table) reset(words, n int) {
	t.words, t.keys, t.shift = words, t.keys[:0], 62
	for 1<<(64-t.shift) < 2*n {
		t.shift--
	}
	size := (words + 1) << (64 - t.shift)
	t.slots = slices.Grow(t.slots[:0], size)[:size]
	clear(t.slots)
}

func (t *table) len() int { return len(t.keys) / t.words }

func (t *table) key(number int) []uint64 { return t.keys[number*t.words : (number+1)*t.words] }

// probe returns where the slot of a key starts, or where it would.
func (t *table) probe(key []uint64, hash uint64) int {
	stride := t.words + 1
	at := int(hash>>(t.shift&63)) * stride
	for t.slots[at] != 0 && (t.slots[at+1] != key[0] || t.words > 1 && !slices.Equal(t.slots[at+1:at+stride], key)) {
		if at += stride; at == len(t.slots) {
			at = 0
		}
	}
	return at
}

// warm reads the slots that some hashes lead to. The reads do not depend on one another, so the
// processor waits for them together, and the probes that follow find them in its cache.
func (t *table) warm(hashes []uint64) (sum uint64) {
	stride := t.words + 1
	for _, hash := range hashes {
		sum += t.slots[int(hash>>(t.shift&63))*stride]
	}
	return sum
}

// find returns the number of a key, or absent.
func (t *table) find(key []uint64, hash uint64) uint32 {
	return uint32(t.slots[t.probe(key, hash)] - 1)
}

// add returns the number of a key, which is new if the key is.
func (t *table) add(key []uint64, hash uint64) uint32 {
	at := t.probe(key, hash)
	if t.slots[at] != 0 {
		return uint32(t.slots[at] - 1)
	}
	number := t.len()
	t.keys, t.slots[at] = append(t.keys, key...), uint64(number+1)
	copy(t.slots[at+1:], key)
	if 4*(number+1) > 3<<(64-t.shift) {
		t.grow()
	}
	return uint32(number)
}

// grow doubles the slots. The top bits of a hash choose the slot, so it writes them nearly in order.
func (t *table) grow() {
	old, stride := t.slots, t.words+1
	t.slots, t.shift = make([]uint64, 2*len(old)), t.shift-1
	t.keys = slices.Grow(t.keys, len(t.keys))
	clear(t.slots) // a fresh page that is read before it is written costs the system twice
	for at := 0; at < len(old); at += stride {
		if old[at] != 0 {
			key := old[at+1 : at+stride]
			copy(t.slots[t.probe(key, hashKey(key)):], old[at:at+stride])
		}
	}
}
