package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

func requests() (n int) {
	for _, turns := range drawLoad() {
		for _, turn := range turns {
			n += turn.count
		}
	}
	return n
}

func TestReclaimingServesEveryRequest(t *testing.T) {
	got, err := run(reclaimingManager())
	require.NoError(t, err)
	assert.Equal(t, requests(), got.served)
	assert.Zero(t, got.refused)
	assert.Zero(t, got.leaked)
	assert.Greater(t, got.verified, got.abandoned)
	assert.Positive(t, got.abandoned)
	assert.Positive(t, got.moved, "giving back unused chunks is not enough for this load")
	assert.Positive(t, got.returned)
}

func TestPlainRunsOut(t *testing.T) {
	got, err := run(plainManager())
	require.NoError(t, err)
	assert.Equal(t, requests(), got.served+got.refused)
	assert.Positive(t, got.refused)
	assert.Positive(t, got.leaked)
	assert.LessOrEqual(t, got.leaked, got.abandoned) // both holders of a lent buffer may abandon it
	assert.Zero(t, got.moved)
}

func layoutOf(t *testing.T, folder string) *layout.Layout {
	t.Helper()
	s, err := spec.Load(folder + "/mmgen.yaml")
	require.NoError(t, err)
	l, err := layout.New(s)
	require.NoError(t, err)
	return l
}

func TestBothManagersHaveTheSameRAM(t *testing.T) {
	with, without := layoutOf(t, "reclaiming"), layoutOf(t, "plain")
	assert.Equal(t, with.Arena, without.Arena)
	assert.Equal(t, with.Spec.Pools, without.Spec.Pools)
	assert.InEpsilon(t, with.RAM, without.RAM, 0.01) // compaction has some state of its own
}

// No order of the calls can change the outcome. Nothing is pinned while tasks ask, so
// only the chunks of lent buffers cannot move.
func TestTheOutcomeFollowsFromTheLoad(t *testing.T) {
	var live [rounds]int
	abandoned := 0
	for i, turns := range drawLoad() {
		for round, turn := range turns {
			live[round] += turn.size * turn.count
			if turn.ends {
				abandoned += turn.size * turn.count
			}
			for next := round + 1; next <= round+keptRounds && next < rounds && !turns[next-1].ends; next++ {
				live[next] += turn.size
			}
			if round+1 < rounds && i%lenderEvery == 0 {
				live[round+1] += turn.size
			}
		}
	}
	l := layoutOf(t, "reclaiming")
	const chunk, leastChunk, lent = 2048, 1024, tasks / lenderEvery
	for _, p := range l.Pools {
		require.Contains(t, []int{chunk, leastChunk}, p.ChunkLen*p.Stride)
	}
	// Each of those chunks may be all but empty, as may one of each pool, and
	// each stretch between them may have a gap that is too small.
	lost := (lent+len(sizes))*chunk + (lent+1)*(chunk-leastChunk)
	for round, bytes := range live {
		assert.LessOrEqual(t, bytes+lost, l.Arena, "round %d might be refused", round)
	}
	assert.Greater(t, abandoned, l.Arena, "a manager that does not collect might be lucky")
}
