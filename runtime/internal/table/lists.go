package table

import "slices"

// Lists numbers lists of numbers. The zero value is empty.
type Lists[T ~uint32 | ~uint64] struct {
	pool   Pool[T]
	places Array[Place]
	slots  []uint64 // half of a hash, and a number plus one; or 0
}

// List returns the list with a number. It belongs to the table.
func (t *Lists[T]) List(id uint32) []T { return t.pool.List(*t.places.At(id)) }

// Add returns the number of a list, and whether the list is new, in which case it is copied.
func (t *Lists[T]) Add(list []T) (id uint32, isNew bool) {
	if 2*t.places.Len() >= len(t.slots) {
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
			id = t.places.Push(t.pool.Store(list))
			t.slots[i&mask] = hash<<32 | uint64(id+1)
			return id, true
		case slot>>32 == hash && slices.Equal(t.List(uint32(slot)-1), list):
			return uint32(slot) - 1, false
		}
	}
}

func (t *Lists[T]) grow() {
	old := t.slots
	if t.places.Len() == 0 && cap(old) > 0 {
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
func (t *Lists[T]) Reset() {
	t.pool.Reset()
	t.places.Truncate(0)
	t.slots = t.slots[:0]
}
