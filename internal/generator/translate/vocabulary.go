package translate

// This file has what the translator knows of the templates by name.

const (
	// codeType is the only type that an error may hold. In C they are one type.
	codeType = "errorCode"
	// statusType is what the functions that are written for C call that type.
	statusType = "status"
	// lockType is passed by its address to a function that returns it among other results.
	lockType = "lockState"
)

// stems start the names of a type's methods, where the type's own name would be clumsy.
var stems = map[string]string{
	"taskIndex":   "slot",
	"poolIndex":   "pool",
	"errorCode":   "error",
	"tableWriter": "table",
	"traceLine":   "line",
	"alignShift":  "align",
	"rawList":     "raw",
	"TaskStats":   "stats",
}

// betterNames replace those that the rules would give, where those are the C library's, or say too little.
var betterNames = map[string]string{
	"raise":  "raise_fault",
	"signal": "signal_sleeper",
	"sleep":  "sleep_until",
	"record": "record_event",
	"zero":   "zero_table",
	"static": "pools", // a field

	"Task.free":  "free_in_general",
	"Task.pin":   "pin_in_general",
	"Task.unpin": "unpin_in_general",
	"Task.share": "try_to_share",

	"handle.at":    "handle_record",
	"block.at":     "block_record",
	"sleeper.at":   "sleeper_record",
	"poolIndex.at": "pool_record",
	"rings.at":     "rings_link",

	"corruption.Error": "corruption_text",
	"FaultKind.String": "fault_kind_text",
}

// headerNames has what the header defines under another name, which is given without the prefix.
var headerNames = map[string]string{
	"errNull":         "err_null",
	"statusNull":      "err_null",
	"PoolStats":       "pool_statistics",
	"TaskStats":       "task_statistics",
	"HeapStatistics":  "heap_statistics",
	"cHeapStatistics": "heap_statistics",
}

// helperFor names the function of helpers.c that takes the place of a Go function.
var helperFor = map[string]string{
	"capped":        "capped",
	"storeText":     "store_text",
	"readOnlyBytes": "span_of_text",
	"bytesFrom":     "make_span",

	"bits.Len":             "bit_length32",
	"bits.Len32":           "bit_length32",
	"bits.Len64":           "bit_length64",
	"bits.OnesCount32":     "count_ones32",
	"bits.OnesCount64":     "count_ones64",
	"bits.RotateLeft32":    "rotate_left32",
	"bits.TrailingZeros32": "trailing_zeros32",
	"bits.TrailingZeros64": "trailing_zeros64",
}

// goOnlyRemarks mark a sentence of a comment that says nothing true of the C.
var goOnlyRemarks = []string{
	"Go ", "Go's", "Go,", "Go.", "goroutine", "garbage collector", "allocates.", "not allocate", "be allocated",
	"from here on", "memset", "unsafe",
}
