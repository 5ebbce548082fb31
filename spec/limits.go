package spec

// Limits on the file, which bound the time and memory that reading it takes.
const (
	maxFileBytes  = 256 << 10
	maxDepth      = 16
	maxValues     = 100_000 // once aliases are expanded
	bytesPerValue = 64      // a long text counts as several values
	maxErrors     = 100     // reported
)

// Limits on what a spec describes. They keep every size, offset and index
// within the int of a 32-bit target.
const (
	maxBytes        = 1 << 30
	maxBuffers      = 1 << 22
	maxTasks        = 65_000
	maxPools        = 256
	maxQueues       = 64
	maxQueueDepth   = 1 << 16
	maxRegions      = 8
	maxTaskPools    = 1024
	maxTraceEvents  = 1 << 22
	maxAlign        = 4096
	maxNameLength   = 48
	maxTextLength   = 1000
	maxHeaderLength = 4000
)

// Limits on a family. They keep its build constraints within what Go will parse, and quick to solve.
const (
	maxVariants    = 32
	maxBuildLength = 200
	maxBuildTags   = 12
)
