package table

import (
	"context"
	"slices"
)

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

// Append appends to a slice that may be vast. It grows as Grow does, unless the context ends first.
func Append[T any](ctx context.Context, s, more []T) ([]T, error) {
	if len(s)+len(more) <= cap(s) {
		return append(s, more...), nil
	}
	larger, err := Reserve[T](ctx, max(2*cap(s), len(s)+len(more), 16))
	if err != nil {
		return nil, err
	}
	for chunk := range slices.Chunk(s, blockSize) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		larger = append(larger, chunk...)
	}
	return append(larger, more...), nil
}

// Reserve returns an empty slice with room for n elements. Clearing a gigabyte takes a while and cannot
// be stopped, so if the context ends first, that is left to finish by itself.
func Reserve[T any](ctx context.Context, n int) ([]T, error) {
	if n < 1<<22 {
		return make([]T, 0, n), nil
	}
	made := make(chan []T, 1)
	go func() { made <- make([]T, 0, n) }()
	select {
	case s := <-made:
		return s, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
