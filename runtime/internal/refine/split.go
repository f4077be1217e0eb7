package refine

import (
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/internal/graphs"
	"github.com/lockstep-lang/lockstep/runtime/internal/table"
	"github.com/lockstep-lang/lockstep/runtime/lts"
)

// splitAll splits the light blocks.
func (r *refiner) splitAll() error {
	r.ahead = graphs.Prefetcher{Graph: r.graph, Class: r.blockOf, States: r.newlyDirty[:0]}
	for _, id := range r.light {
		if dirty := r.order[r.blocks[id].start:r.blocks[id].clean]; len(dirty) > 1 {
			if r.branching {
				table.Localize(dirty, len(r.order)) // which leaves only short lists to sort
				slices.Sort(dirty)
			}
			r.ahead.States = append(r.ahead.States, dirty...)
		}
	}
	for _, id := range r.light {
		if err := r.split(id); err != nil {
			return err
		}
	}
	r.light = r.light[:0]
	return nil
}

// split divides a block by signature. New blocks are not yet written to blockOf.
func (r *refiner) split(id uint32) error {
	b := r.blocks[id]
	dirty := r.order[b.start:b.clean]
	r.sizes = append(r.sizes[:0], b.end-b.clean)
	if len(dirty) == 1 {
		r.seats[dirty[0]].part, r.sizes = 1, append(r.sizes, 1)
	} else if err := r.findParts(id, dirty); err != nil {
		return err
	}
	largest := slices.Index(r.sizes, slices.Max(r.sizes))
	// The dirty parts are laid out in order, and sizes becomes where each goes on.
	next := b.start
	for part, size := range r.sizes {
		start := b.clean
		if part > 0 {
			start, next = next, next+size
		}
		r.sizes[part] = start
		if part == largest {
			r.blocks[id].start, r.blocks[id].clean, r.blocks[id].end = start, start, start+size
		} else if size > 0 {
			r.blocks = append(r.blocks, block{start: start, clean: start, end: start + size, parent: id, born: r.round})
		}
		if err := r.meter.Spend(1); err != nil {
			return err
		}
	}
	r.moving = append(r.moving[:0], dirty...)
	for _, s := range r.moving {
		at := &r.sizes[r.seats[s].part]
		r.order[*at], r.seats[s] = s, seat{place: *at}
		r.marked[s/64] &^= 1 << (s % 64)
		*at++
		if err := r.meter.Spend(1); err != nil {
			return err
		}
	}
	// A state that is left alone never needs to be looked at again.
	start := b.start
	for _, end := range append(r.sizes, b.end)[1:] {
		if end == start+1 {
			r.marked[r.order[start]/64] |= 1 << (r.order[start] % 64)
		}
		start = end
	}
	return nil
}

// findParts gives each dirty state of a block its part, and appends the sizes of the parts.
func (r *refiner) findParts(id uint32, dirty []uint32) error {
	r.signatures.Reset()
	for _, s := range dirty {
		for _, soon := range r.ahead.Next() {
			r.ahead.Sink += r.seats[soon].place
		}
		signature := r.sign(id, s)
		part := r.inheritedPart(signature)
		if part == 0 {
			number, isNew := r.signatures.Add(signature)
			if part = number + 1; isNew {
				r.sizes = append(r.sizes, 0)
			}
		}
		r.seats[s].part = part
		r.sizes[part]++
		if err := r.meter.Spend(2 + int(r.graph.First[s+1]-r.graph.First[s])); err != nil {
			return err
		}
	}
	return nil
}

// sign returns the signature of a state of a block, sorted.
func (r *refiner) sign(id, s uint32) []uint64 {
	signature := r.signature[:0]
	for _, step := range r.graph.From(lts.State(s)) {
		entry := table.Pair(step.Label, r.blockOf[step.To])
		if r.branching && entry == table.Pair(lts.Tau, id) {
			if entry = table.Pair(inertLabel, r.seats[step.To].part); uint32(step.To) == s {
				entry = table.Pair(divergesLabel, uint32(0))
			}
		}
		signature = append(signature, entry)
	}
	if r.accepts != nil && r.accepts[s] {
		signature = append(signature, table.Pair(acceptsLabel, uint32(0)))
	}
	r.signature = signature
	return r.sorter.Set(signature)
}

// inheritedPart returns the dirty part that an inert step leads to, if that part has all the rest
// of a signature; else 0. Only the newest such part can have the others in its signature.
func (r *refiner) inheritedPart(signature []uint64) uint32 {
	last := len(signature) - 1
	if last < 0 || signature[last] <= table.Pair(inertLabel, uint32(0)) {
		return 0
	}
	part := uint32(signature[last])
	theirs := r.signatures.List(part - 1)
	for _, entry := range signature[:last] {
		at, found := slices.BinarySearch(theirs, entry)
		if !found {
			return 0
		}
		theirs = theirs[at+1:]
	}
	return part
}
