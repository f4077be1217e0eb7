package table

import "slices"

// An Array is a list that grows a block at a time. Copying a slice of gigabytes as it grows would
// take seconds, in which no context is looked at. The zero value is empty.
type Array[T any] struct {
	blocks [][]T
	length int
}

const (
	blockBits = 16
	blockSize = 1 << blockBits
)

// Len returns the number of elements.
func (a *Array[T]) Len() int { return a.length }

// At returns an element. It may move at the next Push.
func (a *Array[T]) At(i uint32) *T { return &a.blocks[i>>blockBits][i%blockSize] }

// Push appends an element, and returns its index.
func (a *Array[T]) Push(element T) uint32 {
	i := uint32(a.length)
	if block := a.length >> blockBits; block == len(a.blocks) || len(a.blocks[block]) == a.length%blockSize {
		a.extend()
	}
	a.length++
	*a.At(i) = element
	return i
}

// extend adds a block or, while the array is short, doubles its only one.
func (a *Array[T]) extend() {
	switch {
	case a.length == 0:
		a.blocks = [][]T{make([]T, 16)}
	case a.length < blockSize:
		a.blocks[0] = append(a.blocks[0], make([]T, a.length)...)
	default:
		a.blocks = append(a.blocks, make([]T, blockSize))
	}
}

// Reach returns an element, after appending zeros until there is one.
func (a *Array[T]) Reach(i uint32) *T {
	for a.length <= int(i) {
		a.Push(*new(T))
	}
	return a.At(i)
}

// Truncate keeps the first n elements, and the memory of the rest.
func (a *Array[T]) Truncate(n int) { a.length = n }

// A Pool stores lists, which never move. The zero value is empty.
type Pool[T any] struct {
	blocks [][]T
	last   int // those after it are spare
}

// A Place is where a list lies in a pool. That of a stored list is never the zero value.
type Place struct{ block, start, end uint32 }

// Store copies a list into the pool.
func (p *Pool[T]) Store(list []T) Place {
	if len(p.blocks) == 0 {
		p.blocks = [][]T{nil}
	}
	if full := p.blocks[p.last]; p.last == 0 || len(full)+len(list) > cap(full) {
		if p.last++; p.last == len(p.blocks) {
			p.blocks = append(p.blocks, nil)
		}
		p.blocks[p.last] = slices.Grow(p.blocks[p.last][:0], max(len(list), 16, min(2*cap(full), blockSize)))
	}
	start := len(p.blocks[p.last])
	p.blocks[p.last] = append(p.blocks[p.last], list...)
	return Place{uint32(p.last), uint32(start), uint32(start + len(list))}
}

// List returns a stored list. It belongs to the pool.
func (p *Pool[T]) List(at Place) []T { return p.blocks[at.block][at.start:at.end:at.end] }

// Reset empties the pool in constant time, and keeps its memory.
func (p *Pool[T]) Reset() { p.last = 0 }
