package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Version 2 is held by the baseline.
func TestVersion1ServesFragmentingWorkloadsInLittleRAM(t *testing.T) {
	t.Parallel()
	l := hostLab(t)
	for _, workload := range workloads {
		peaks, err := l.peaks(workload)
		require.NoError(t, err)
		run, err := l.try(workload, phasedSubject(peaks, liveBytes*108/100/kib*kib).inVersion1(workload))
		require.NoError(t, err)
		assert.True(t, run.served(), workload)
		assert.LessOrEqual(t, overLive(run.ram), 1.45, workload)
	}
}

func TestTwoPoolsDoNotThrash(t *testing.T) {
	t.Parallel()
	copied, _, err := hostLab(t).onHost(twoPools, "thrash")
	require.NoError(t, err)
	assert.Less(t, copied["turns"], copied["requests"], "taking turns at one gap copies next to nothing")
	assert.Less(t, copied["90"], copied["requests"]*thrashMeanSize, "less is copied than is asked for")
	assert.Zero(t, copied["90 refused"])
}
