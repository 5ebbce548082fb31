package translate

import "strings"

// This file has what the translator knows of the templates by name.

const (
	// codeType is the only type that an error may hold. In C they are one type.
	codeType = "errorCode"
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
	"rings":       "ring",
	"rawList":     "raw",
	"TaskStats":   "stats",
}

// betterNames replace those that the rules would give, where those are the C library's, or say too little.
var betterNames = map[string]string{
	"raise":  "raise_fault",
	"signal": "signal_sleeper",
	"sleep":  "sleep_until",
	"record": "record_event",
	"Walk":   "walk_holdings",
	"static": "pools", // a field

	"pause":            "pause_section",
	"checker.expect":   "expect",
	"checker.total":    "expect_total",
	"checker.failed":   "has_failed",
	"checker.next":     "let_interrupts_in",
	"call.obtain":      "serve_request",
	"call.conclude":    "end_request",
	"call.await":       "await_outcome",
	"handle.abandon":   "abandon_buffer",
	"handle.expire":    "expire_buffer",
	"Task.retire":      "retire_task",
	"Task.reorder":     "reorder_sleeper",
	"taskIndex.vacate": "vacate_slot",
	"limit.reached":    "note_limit",

	"Task.free":       "free_any",
	"Task.pin":        "pin_any",
	"Task.unpin":      "unpin_any",
	"Task.Pin":        "pin_span",
	"Task.pinned":     "pin_after_get",
	"Task.Receive":    "receive_span",
	"Task.TryReceive": "try_receive_span",
	"Queue.Stats":     "queue_statistics",
	"Task.name":       "name_of",
	"Task.share":      "try_to_share",

	"handle.at":    "handle_record",
	"block.bytes":  "block_length",
	"block.at":     "block_record",
	"sleeper.at":   "sleeper_record",
	"poolIndex.at": "pool_record",
	"Queue.at":     "queue_state",
	"rings.at":     "ring_link",

	"corruption.Error": "corruption_text",
	"FaultKind.String": "fault_kind_text",
}

// headerNames has what the header defines under another name, which is given without the prefix.
var headerNames = map[string]string{
	"errNull":          "err_null",
	"QueueStats":       "queue_statistics",
	"RegionStatistics": "region_statistics",
	"PoolStats":        "pool_statistics",
	"TaskStats":        "task_statistics",
	"HeapStatistics":   "heap_statistics",
	"cHeapStatistics":  "heap_statistics",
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
	"Constant time", "Safe in an interrupt", "Not for interrupt", "Linear in the", "may call it if it has the time",
	"from here on", "unsafe", "first error", "After an error it writes",
}

// rephrasings make a comment true of the C.
var rephrasings = strings.NewReplacer(
	"so the compiler drops", "so link-time optimisation drops", "and the compiler drops", "and link-time optimisation drops",
	"any of its methods", "any function that takes one", "a slice", "a pointer", "The zero corruption is none", "Zero is none", "The zero limit is none", "Zero is none",
	"Pool 0", "pool 0", "Pool 1", "pool 1", "Writes,", "writes,", "one Write", "one write",
	"into just that call", "into a call of memset", "Queue 1", "queue 1",
)

// nouns say in a comment what a parameter of a type stands for.
var nouns = map[string]string{"taskIndex": "task", "poolIndex": "pool", "handle": "buffer", "Buf": "buffer"}

// adjectives stand before a parameter's name in a comment, where no "the" can.
var adjectives = []string{"forged", "shared", "ended", "pinned"}

// neverPlainWords are the names of functions that no comment uses as plain words.
var neverPlainWords = []string{"obtain", "expect", "conclude"}

// plainOpenings follow "f is" without being the name of another function.
var plainOpenings = []string{"true", "false", "set", "nil", "only", "safe", "called", "used", "meant", "inlined"}

// plainCapitals are the names of exported fields that also start plain sentences.
var plainCapitals = []string{"Moves", "Waits", "Blocks", "Buffers", "Tasks", "Bytes", "Pins", "Leaks", "Shared", "Sent", "Count", "Name", "Ended", "Pinned"}

// variableNames take the place of a single letter, for a variable of each type.
var variableNames = map[string]string{
	"Task": "task", "taskIndex": "slot", "Buf": "buf", "Pool": "pool", "poolIndex": "pool", "Wait": "wait", "Queue": "queue", "holding": "holding",
}

// handlerArguments lists the fields that the header passes to a handler in place of a struct.
var handlerArguments = map[string][]string{"Leak": {"Task", "Buf", "Pool", "Size"}}

// units say what a variable of each type counts.
var units = map[string]string{"word": "bits", "offset": "bytes"}
