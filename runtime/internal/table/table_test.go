package table

import (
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
