package vector

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/lockstep-lang/lockstep/runtime/lts"
)

// States are expanded a chunk at a time by each worker, and a batch of chunks between two
// numberings of the new states.
const (
	chunkStates = 512
	batchChunks = 32
	warmKeys    = 64
)

// A Space is the reachable part of a network. State 0 is the initial one.
type Space struct {
	States, Transitions int
	// First and Steps are as in lts.Graph, if they were asked for.
	First []uint32
	Steps []lts.Step

	layout *layout
	keys   []uint64
}

// Vector returns the state of each component in a state of the whole.
func (s *Space) Vector(state lts.State) []lts.State {
	vector := make([]lts.State, len(s.layout.components))
	for i := range vector {
		vector[i] = lts.State(s.layout.components[i].state(s.keys[int(state)*s.layout.words:]))
	}
	return vector
}

// Explore searches breadth first. Workers expand states while the table of known ones is only read;
// the new ones are then numbered in order, so the numbering does not depend on scheduling.
func (n *Network) Explore(ctx context.Context, limits lts.Limits, keepSteps bool) (*Space, error) {
	l := n.layout()
	space, known := &Space{layout: l, First: []uint32{0}}, &table{}
	known.reset(l.words, chunkStates)
	start := make([]uint64, l.words)
	known.add(start, hashKey(start))
	chunks := make([]chunk, batchChunks)
	var blocks [][]lts.Step // joined at the end, so that growing never copies them
	for next, reported := 0, 0; next < known.len(); {
		batch := chunks[:0]
		for ; len(batch) < batchChunks && next < known.len(); next = batch[len(batch)-1].to {
			batch = batch[:len(batch)+1]
			batch[len(batch)-1].from, batch[len(batch)-1].to = next, min(next+chunkStates, known.len())
		}
		expandAll(batch, l, known, limits.Goroutines())
		for i := range batch {
			c := &batch[i]
			c.number(known)
			if keepSteps {
				blocks = c.store(blocks, space)
			}
			space.Transitions += len(c.steps)
		}
		switch {
		case known.len() > limits.States():
			return nil, &lts.LimitError{Cause: fmt.Sprintf("the limit of %d states was reached; each of the %d components is finite, but their product is larger", limits.States(), len(n.Components))}
		case 8*int64(len(known.slots)) > limits.Bytes(), keepSteps && 8*int64(space.Transitions) > min(limits.Bytes(), 1<<34):
			return nil, limits.TooManyBytes("exploring")
		case next-reported >= chunkStates:
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			reported = next
			limits.Report("exploring", known.len())
		}
	}
	space.States, space.keys, known.slots = known.len(), known.keys, nil
	space.Steps = slices.Concat(blocks...)
	return space, nil
}

func expandAll(batch []chunk, l *layout, known *table, workers int) {
	if len(batch) == 1 {
		batch[0].expand(l, known)
		return
	}
	var taken atomic.Int32
	var group sync.WaitGroup
	work := func() {
		for i := int(taken.Add(1)); i <= len(batch); i = int(taken.Add(1)) {
			batch[i-1].expand(l, known)
		}
	}
	for range min(workers, len(batch)) - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
}

// A chunk is a range of states, and what expanding them found. Its arrays are reused.
type chunk struct {
	from, to int

	ends   []uint32 // of each state's steps
	steps  []lts.Step
	keys   []uint64 // of each step's target
	hashes []uint64

	fresh       table // the targets that were not known
	freshHashes []uint64
	numbers     []uint32

	source, target []uint64
	seen           uint64 // a bit for each step of the current state, to find repeats cheaply
	sink           uint64 // keeps the reads of warm from being optimised away
}

// freshFlag marks a target that is a number in the chunk's own table.
const freshFlag = 1 << 31

func (c *chunk) expand(l *layout, known *table) {
	c.ends, c.steps, c.keys, c.hashes = append(c.ends[:0], 0), c.steps[:0], c.keys[:0], c.hashes[:0]
	for state := c.from; state < c.to; state++ {
		c.source, c.seen = known.key(state), 0
		c.target = append(c.target[:0], c.source...)
		for i := range l.components {
			component := &l.components[i]
			steps := component.from(c.source)
			for j := range steps {
				step := &steps[j]
				c.target[component.word] ^= step.change
				for k := range step.leads {
					c.join(l, &step.leads[k], 1)
				}
				c.target[component.word] ^= step.change
			}
		}
		for k := range l.free {
			c.join(l, &l.free[k], 0)
		}
		c.ends = append(c.ends, uint32(len(c.steps)))
	}
	c.fresh.reset(l.words, c.to-c.from)
	c.freshHashes = c.freshHashes[:0]
	for i, hash := range c.hashes {
		if i%warmKeys == 0 {
			c.sink += known.warm(c.hashes[i:min(i+warmKeys, len(c.hashes))])
		}
		key := c.keys[i*l.words : (i+1)*l.words]
		number := known.find(key, hash)
		if number == absent {
			if number = c.fresh.add(key, hash); int(number) == len(c.freshHashes) {
				c.freshHashes = append(c.freshHashes, hash)
			}
			number |= freshFlag
		}
		c.steps[i].To = lts.State(number)
	}
}

// join lets the parts of a move from part i on take their steps, in every way that there is.
func (c *chunk) join(l *layout, move *Move, i int) {
	if i == len(move.Parts) {
		if len(move.Unless) == 0 || !l.blocked(move.Sync, c.source) {
			c.emit(move.Label)
		}
		return
	}
	part := move.Parts[i]
	component := &l.components[part.Component]
	steps := component.from(c.source)
	for j := range steps {
		if step := &steps[j]; step.label == part.Label {
			c.target[component.word] ^= step.change
			c.join(l, move, i+1)
			c.target[component.word] ^= step.change
		}
	}
}

func (c *chunk) emit(label lts.Label) {
	hash, words := hashKey(c.target), len(c.target)
	bit := uint64(1) << ((hash>>20 + uint64(label)) & 63)
	if c.seen&bit != 0 {
		for i := int(c.ends[len(c.ends)-1]); i < len(c.steps); i++ {
			if c.hashes[i] == hash && c.steps[i].Label == label && slices.Equal(c.keys[i*words:(i+1)*words], c.target) {
				return
			}
		}
	}
	c.seen |= bit
	c.steps, c.hashes = append(c.steps, lts.Step{Label: label}), append(c.hashes, hash)
	for _, word := range c.target { // shorter than a call to copy
		c.keys = append(c.keys, word)
	}
}

// number adds the chunk's new states to the known ones.
func (c *chunk) number(known *table) {
	c.numbers = c.numbers[:0]
	for i, hash := range c.freshHashes {
		if i%warmKeys == 0 {
			c.sink += known.warm(c.freshHashes[i:min(i+warmKeys, len(c.freshHashes))])
		}
		c.numbers = append(c.numbers, known.add(c.fresh.key(i), hash))
	}
}

// store appends the chunk's steps, with their final targets, to blocks.
func (c *chunk) store(blocks [][]lts.Step, space *Space) [][]lts.Step {
	for _, end := range c.ends[1:] {
		space.First = append(space.First, uint32(space.Transitions)+end)
	}
	for i, step := range c.steps {
		if step.To >= freshFlag {
			c.steps[i].To = lts.State(c.numbers[step.To-freshFlag])
		}
	}
	last := len(blocks) - 1
	if last < 0 || len(blocks[last])+len(c.steps) > cap(blocks[last]) {
		blocks, last = append(blocks, make([]lts.Step, 0, len(c.steps)+min(space.Transitions, 1<<20))), last+1
	}
	blocks[last] = append(blocks[last], c.steps...)
	return blocks
}
