package table

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestKeysAgreeWithAMap(t *testing.T) {
	rng, want := rand.New(rand.NewPCG(1, 1)), map[uint64]uint32{}
	var keys Keys
	for range 200_000 {
		key := Pair(rng.Uint32N(4), rng.Uint32N(30_000))
		id, known := want[key]
		if !known {
			id = uint32(len(want))
			want[key] = id
		}
		if found, ok := keys.Find(key); ok != known || ok && found != id {
			t.Fatalf("key %x is found as %d, %v", key, found, ok)
		}
		if got, isNew := keys.Add(key); got != id || isNew == known || keys.Key(id) != key {
			t.Fatalf("key %x is added as %d, %v", key, got, isNew)
		}
	}
}

func TestListsAgreeWithAMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	var lists Lists[uint32]
	for _, count := range []int{50_000, 3, 500} {
		want := map[string]uint32{}
		for range count {
			list := []uint32{rng.Uint32N(3), rng.Uint32N(50), rng.Uint32N(200)}[:rng.IntN(4)]
			id, known := want[fmt.Sprint(list)]
			if !known {
				id = uint32(len(want))
				want[fmt.Sprint(list)] = id
			}
			if got, isNew := lists.Add(list); got != id || isNew == known || !slices.Equal(lists.List(id), list) {
				t.Fatalf("%v is added as %d, %v", list, got, isNew)
			}
		}
		lists.Reset()
	}
}

func TestSorterAgreesWithTheLibrary(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	var sorter Sorter
	for length := range 400 {
		keys, mask := make([]uint64, length), rng.Uint64()&rng.Uint64()>>rng.IntN(64)<<rng.IntN(64)
		for i := range keys {
			keys[i] = rng.Uint64() & mask
		}
		if want := slices.Compact(slices.Sorted(slices.Values(keys))); !slices.Equal(sorter.Set(keys), want) {
			t.Fatalf("%d keys under the mask %x", length, mask)
		}
	}
}

func TestArrayAgreesWithASlice(t *testing.T) {
	var array Array[int]
	var want []int
	for _, kept := range []int{blockSize + 5, 3, blockSize, 0, 1} {
		for i := range 2*blockSize + 7 {
			if want = append(want, i); array.Push(i) != uint32(len(want)-1) {
				t.Fatalf("element %d has another index", len(want)-1)
			}
		}
		for i, element := range want {
			if got := *array.At(uint32(i)); got != element {
				t.Fatalf("element %d is %d, not %d", i, got, element)
			}
		}
		array.Truncate(kept)
		want = append(want[:kept], 0, 0)
		if got := *array.Reach(uint32(kept + 1)); got != 0 || array.Len() != len(want) {
			t.Fatalf("after %d are kept, %d is reached, among %d", kept, got, array.Len())
		}
	}
}

func TestLocalizeSortsManyNumbers(t *testing.T) {
	numbers := make([]uint32, 500)
	for i, n := range rand.New(rand.NewPCG(4, 4)).Perm(1000)[:500] {
		numbers[i] = uint32(n)
	}
	want := slices.Sorted(slices.Values(numbers))
	if Localize(numbers, 1000); !slices.Equal(numbers, want) {
		t.Fatalf("got %v", numbers)
	}
}

func TestAppendStopsWhileItCopies(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	full := slices.Clip([]int{1, 2})
	if got, err := Append(ctx, full, []int{3}); err != nil || !slices.Equal(got, []int{1, 2, 3}) {
		t.Fatalf("got %v, %v", got, err)
	}
	cancel()
	if _, err := Append(ctx, full, []int{3}); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
}
