// Package table numbers keys and lists in the order in which they are first seen. All is kept in
// flat arrays, which the garbage collector does not scan.
package table

import "slices"

const (
	golden = 0x9E3779B97F4A7C15
	// Keys that differ only in their last runBits bits lie side by side, since states are often
	// met in order. The stride takes a colliding run past the one in its way.
	runBits  = 4
	stride   = 1<<runBits + 1
	minSlots = 32
)

// Keys numbers 64-bit keys. The zero value is empty.
type Keys struct {
	keys  []uint64
	slots []uint32 // a number plus one, or 0
	// When the table grows, the keys from moved to unmoved stay in the old slots for a while, so
	// that no one call takes long.
	old            []uint32
	moved, unmoved int
}

// Len returns the number of keys.
func (t *Keys) Len() int { return len(t.keys) }

// Key returns the key with a number.
func (t *Keys) Key(id uint32) uint64 { return t.keys[id] }

// Add returns the number of a key, and whether the key is new.
func (t *Keys) Add(key uint64) (id uint32, isNew bool) {
	if 2*len(t.keys) >= len(t.slots) {
		t.old, t.moved, t.unmoved = t.slots, 0, len(t.keys)
		t.slots = make([]uint32, max(minSlots, 2*len(t.slots)))
	}
	if t.old != nil {
		t.move()
	}
	slot := t.slot(t.slots, key)
	if *slot == 0 && t.old != nil {
		if id, ok := t.Find(key); ok {
			return id, false
		}
	}
	if *slot != 0 {
		return *slot - 1, false
	}
	t.keys = Push(t.keys, key)
	*slot = uint32(len(t.keys))
	return *slot - 1, true
}

func (t *Keys) move() {
	const batch = 256
	for end := min(t.moved+batch, t.unmoved); t.moved < end; t.moved++ {
		*t.slot(t.slots, t.keys[t.moved]) = uint32(t.moved + 1)
	}
	if t.moved == t.unmoved {
		t.old = nil
	}
}

// Find returns the number of a key, if it has one.
func (t *Keys) Find(key uint64) (id uint32, ok bool) {
	if len(t.keys) == 0 {
		return 0, false
	}
	slot := *t.slot(t.slots, key)
	if slot == 0 && t.old != nil {
		slot = *t.slot(t.old, key)
	}
	return slot - 1, slot != 0
}

func (t *Keys) slot(slots []uint32, key uint64) *uint32 {
	mask := uint64(len(slots) - 1)
	for i := mix(key>>runBits)<<runBits + key; ; i += stride {
		if slot := &slots[i&mask]; *slot == 0 || t.keys[*slot-1] == key {
			return slot
		}
	}
}

// Pair packs two numbers into a key.
func Pair[H, L ~uint32](high H, low L) uint64 { return uint64(high)<<32 | uint64(low) }

func mix(hash uint64) uint64 {
	hash *= golden
	hash = (hash ^ hash>>32) * golden
	return hash ^ hash>>32
}

// Lists numbers lists of numbers. The zero value is empty.
type Lists[T ~uint32 | ~uint64] struct {
	items []T
	ends  []int
	slots []uint64 // half of a hash, and a number plus one; or 0
}

// List returns the list with a number. It belongs to the table.
func (t *Lists[T]) List(id uint32) []T {
	if id == 0 {
		return t.items[:t.ends[0]]
	}
	return t.items[t.ends[id-1]:t.ends[id]]
}

// Add returns the number of a list, and whether the list is new, in which case it is copied.
func (t *Lists[T]) Add(list []T) (id uint32, isNew bool) {
	if 2*len(t.ends) >= len(t.slots) {
		t.grow()
	}
	var hash uint64
	for _, item := range list {
		hash = (hash>>29 ^ hash ^ uint64(item) + 1) * golden
	}
	hash = mix(hash) >> 32
	mask := uint64(len(t.slots) - 1)
	for i := hash; ; i++ {
		switch slot := t.slots[i&mask]; {
		case slot == 0:
			t.items = append(Grow(t.items, len(list)), list...)
			t.ends = append(t.ends, len(t.items))
			t.slots[i&mask] = hash<<32 | uint64(len(t.ends))
			return uint32(len(t.ends) - 1), true
		case slot>>32 == hash && slices.Equal(t.List(uint32(slot)-1), list):
			return uint32(slot) - 1, false
		}
	}
}

func (t *Lists[T]) grow() {
	old := t.slots
	if len(t.ends) == 0 && cap(old) > 0 {
		t.slots = old[:minSlots]
		clear(t.slots)
		return
	}
	t.slots = make([]uint64, max(minSlots, 2*len(old)))
	mask := uint64(len(t.slots) - 1)
	for _, slot := range old {
		if slot != 0 {
			i := slot >> 32
			for t.slots[i&mask] != 0 {
				i++
			}
			t.slots[i&mask] = slot
		}
	}
}

// Reset empties the table in constant time, and keeps its memory.
func (t *Lists[T]) Reset() { t.items, t.ends, t.slots = t.items[:0], t.ends[:0], t.slots[:0] }

// Grow makes room for n more elements. It doubles, where append would copy a long slice many times.
func Grow[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(make([]T, 0, max(2*cap(s), len(s)+n, 16)), s...)
}

// Push appends one element, growing as Grow does.
func Push[T any](s []T, element T) []T { return append(Grow(s, 1), element) }

// Reach extends a slice with zeros so that it has an element at index i.
func Reach[T any, I ~uint32](s []T, i I) []T {
	if missing := int(i) + 1 - len(s); missing > 0 {
		return Grow(s, missing)[:int(i)+1]
	}
	return s
}
