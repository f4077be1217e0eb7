package refine

import (
	"slices"

	"github.com/lockstep-lang/lockstep/runtime/internal/table"
	"github.com/lockstep-lang/lockstep/runtime/lts"
)

// splitAll splits the light blocks.
func (r *refiner) splitAll() error {
	r.ahead, r.fetched = r.newlyDirty[:0], 0
	for _, id := range r.light {
		if dirty := r.order[r.blocks[id].start:r.blocks[id].clean]; len(dirty) > 1 {
			if r.branching {
				slices.Sort(dirty)
			}
			r.ahead = append(r.ahead, dirty...)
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

// prefetch reads what the next few signatures need. In loops this short the cache misses overlap,
// where those of signing one state after another would not.
func (r *refiner) prefetch() {
	const batch = 64
	states := r.ahead[:min(batch, len(r.ahead))]
	r.ahead, r.fetched = r.ahead[len(states):], len(states)
	sum, first, steps := uint32(0), r.graph.First, r.graph.Steps
	for _, s := range states {
		sum += first[s] + r.partOf[s] + r.place[s]
	}
	for _, s := range states {
		if int(first[s]) < len(steps) {
			sum += uint32(steps[first[s]].To)
		}
	}
	for _, s := range states {
		for _, step := range steps[first[s]:first[s+1]] {
			sum += r.blockOf[step.To]
		}
	}
	r.sink = sum
}

// split divides a block by signature. New blocks are not yet written to blockOf.
func (r *refiner) split(id uint32) error {
	b := r.blocks[id]
	dirty := r.order[b.start:b.clean]
	r.sizes = append(r.sizes[:0], b.end-b.clean)
	if len(dirty) == 1 {
		r.partOf[dirty[0]], r.sizes = 1, append(r.sizes, 1)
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
	}
	r.moving = append(r.moving[:0], dirty...)
	for _, s := range r.moving {
		at := &r.sizes[r.partOf[s]]
		r.order[*at], r.place[s], r.partOf[s] = s, *at, 0
		r.marked[s/64] &^= 1 << (s % 64)
		*at++
	}
	// A state that is left alone never needs to be looked at again.
	start := b.start
	for _, end := range append(r.sizes, b.end)[1:] {
		if end == start+1 {
			r.marked[r.order[start]/64] |= 1 << (r.order[start] % 64)
		}
		start = end
	}
	return r.meter.Spend(2 + len(dirty))
}

// findParts sets partOf for the dirty states of a block, and appends the sizes of their parts.
func (r *refiner) findParts(id uint32, dirty []uint32) error {
	r.signatures.Reset()
	for _, s := range dirty {
		if r.fetched == 0 {
			r.prefetch()
		}
		r.fetched--
		signature := r.sign(id, s)
		part := r.inheritedPart(signature)
		if part == 0 {
			number, isNew := r.signatures.Add(signature)
			if part = number + 1; isNew {
				r.sizes = append(r.sizes, 0)
			}
		}
		r.partOf[s] = part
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
			if entry = table.Pair(inertLabel, r.partOf[step.To]); uint32(step.To) == s {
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
