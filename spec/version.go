package spec

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"gopkg.in/yaml.v3"
)

// newestVersion is the last format that this mmgen reads.
const newestVersion = 2

// versionNumber is the value of the key version.
type versionNumber struct{ numberIn }

func (v versionNumber) decode(d *decoder, path string, n *yaml.Node) {
	if got, err := v.parse(n.Value); err == nil && got.Cmp(big.NewInt(newestVersion)) > 0 {
		d.tooNew = &mistake{d.spec.file, d.spec.locate(path),
			fmt.Sprintf("version is %s, and this mmgen reads versions up to %d; install a newer mmgen", got, newestVersion)}
		return
	}
	v.numberIn.decode(d, path, n)
}

// byVersion is a value whose default depends on the version.
type byVersion struct{ value }

// resolveVersion fills in all that depends on the version, so that no other package need know it.
func (d *decoder) resolveVersion() {
	s := d.spec
	old := s.Version == 1
	for path, flag := range map[string]*bool{
		"features.sharing": &s.Features.Sharing, "features.stats": &s.Features.Stats,
		"features.overlap": &s.Features.Overlap, "features.share_collects": &s.Features.ShareCollects,
	} {
		fill(d, path, flag, old)
	}
	s.Features.NoOverlap = d.written("features.overlap") && !s.Features.Overlap
	fill(d, "board.data_cache", &s.Board.DataCache, !old)
	if old {
		fill(d, "generation_bits", &s.GenerationBits, 32)
		fill(d, "heap.blocks", &s.Heap.Blocks, 64)
		return
	}
	fill(d, "generation_bits", &s.GenerationBits, 16)
	if d.written("heap") {
		fill(d, "features.slabs", &s.Features.Slabs, s.Kernel == KernelC && !d.written("heap.blocks"))
		fill(d, "heap.blocks", &s.Heap.Blocks, s.defaultBlocks())
	} else {
		s.Static = slices.ContainsFunc(s.Pools, Pool.managed)
		fill(d, "features.compaction", &s.Features.Compaction, false)
	}
	if s.Features.Sharing {
		fill(d, "shares", &s.Shares, s.defaultShares())
	}
	d.checkLayers()
}

// fill gives a key its default, unless the file has the key.
func fill[T bool | int](d *decoder, path string, field *T, value T) {
	if !d.written(path) {
		*field = value
	}
}

func (p Pool) managed() bool { return p.Kind != KindRaw }

// managedTotals adds up the pools that are not raw, at full count.
func (s *Spec) managedTotals() (buffers, bytes int64) {
	for _, p := range s.Pools {
		if p.managed() {
			buffers, bytes = buffers+int64(p.Count), bytes+p.bytes()
		}
	}
	return buffers, bytes
}

// defaultBlocks follows the bytes that are not meant for the pools.
func (s *Spec) defaultBlocks() int {
	const bytesPerBlock, least, most = 512, 16, 4096
	_, bytes := s.managedTotals()
	if s.Features.Slabs {
		// Slabs may fill the arena, and small blocks an eighth of the table. With guards each pointer takes a block.
		each := int64(bytesPerBlock * 7 / 8)
		if s.Features.Guards {
			each = 64
		}
		return int(min(max(cmp.Or(int64(s.Heap.Size), bytes)/each+1, least), maxBuffers/2))
	}
	return int(min(max((int64(s.Heap.Size)-bytes)/bytesPerBlock, least), most))
}

// defaultShares lets every buffer have two holders, and one buffer have them all.
func (s *Spec) defaultShares() int {
	counts, _ := s.managedTotals()
	buffers, tasks := cmp.Or(int64(s.Buffers), counts+int64(s.Heap.Blocks), 1), int64(s.Tasks)
	return int(min(2*buffers+tasks, buffers*(tasks+1), maxBuffers))
}
