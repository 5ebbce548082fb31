package trace

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/tuning/replay/op"
)

func TestTheTableFindsWhatAMapWould(t *testing.T) {
	table, want := newBufferTable(), map[uint64]uint32{}
	random := rand.New(rand.NewPCG(3, 4))
	for range 20_000 {
		key := uint64(random.IntN(3000)) * uint64(1+66*random.IntN(2)) // half of them start in one chain
		buf := table.find(key)
		if buf == nil {
			require.Zero(t, want[key])
			want[key] = table.add(key, op.Op{}, 0).number
		} else {
			require.Equal(t, want[key], buf.number)
			table.removeHold(buf, 0)
			delete(want, key)
		}
	}
	require.Len(t, want, table.count)
}
