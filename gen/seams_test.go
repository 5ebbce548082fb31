package gen

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/templates"
)

// seams lists, for each layer, every call that it makes into later layers, and why it must.
// Before you add one, see whether the later layer can do the work in a seam that is here.
//
// The raw layer has no seams. With guards, its emitted calls are written against guardedRaw in place of rawList.
var seams = map[string]map[string]string{
	"base": {
		"initLayers":           "Init must set up the tables of every layer.",
		"checker.checkLayers":  "Check must cover the tables of every layer.",
		"checker.checkManaged": "A check follows indexes into other tables, so one place must fix their order.",
		"checker.checkTotals":  "A total is added to by one layer and taken from by another.",
		"enter":                "The heap must close its quick paths before any other section changes it.",
		"leave":                "The end of a call is where a sleeper is woken and the quick paths open again.",
		"enterQuickly":         "Only with a heap does a quick path skip the work of enter.",
		"leaveQuickly":         "Only with a heap does a quick path skip the work of leave.",
		"corruption.isFault":   "Check also fails for a wrong write.",
		"describeFault":        "Only the guards know where that was.",
		"beforePause":          "The guards find a fault under the lock, but must report it without.",
	},
	"tasks": {
		// Where the bytes come from: static pools or the heap.
		"Pool.exists":           "A task may have made the pool.",
		"Pool.index":            "The Pool of a task pool also has a generation.",
		"poolIndex.id":          "The Pool of a task pool is kept in the heap's table.",
		"Pool.ready":            "A free buffer is in a bitmap or in a chunk.",
		"handle.onQuickPath":    "The heap closes the quick paths by lowering the bound on handles.",
		"poolIndex.take":        "A buffer is taken from a bitmap or from a chunk.",
		"handle.release":        "A buffer goes back to a bitmap or to the heap.",
		"handle.releaseQuickly": "On a quick path the heap has no sleeper and no move to tell.",
		"handle.pool":           "In the heap, only a handle's place knows its pool.",
		"poolIndex.size":        "The heap keeps the sizes in RAM, since tasks can make pools.",
		"handle.size":           "A block has a size of its own.",
		"handle.bytes":          "In the heap, the bytes are wherever the handle's place says.",
		"poolIndex.bytes":       "Take knows the pool already, and need not look it up.",
		"Task.tryGetSlowly":     "A pool in the heap may grow where a static pool must refuse.",
		"Pool.request":          "A task pool may be removed while a request for it sleeps.",
		"request.bytes":         "The heap adds requests for blocks and for whole pools.",
		"call.allocate":         "The heap makes room where a static pool can only collect.",
		"limit.key":             "Later layers have tables that can fill up too.",

		// Who holds a buffer: one task or several.
		"handle.holdingOf":            "A shared buffer keeps its holdings outside its record.",
		"holderAt":                    "A sweep must see the holdings of shared buffers too.",
		"holding.namesTask":           "The record of a shared buffer has a link in place of a task.",
		"handle.hasOtherHolders":      "A buffer is freed only when its last holder lets go.",
		"handle.dropHold":             "Freeing a shared buffer may only remove one hold.",
		"handle.passHold":             "Giving a shared buffer changes its tree of holds.",
		"handle.beforeLastHolderGoes": "The last hold must go back to its table.",

		// The life of a task.
		"taskIndex.afterNewTask": "A task has a priority and a quota, and is counted and traced.",
		"taskIndex.afterExit":    "The end of a task is counted and traced.",
		"Task.endWaits":          "A canceled task must leave the wait list.",
		"Task.dropSleepers":      "An ended task must leave the wait list.",
		"taskIndex.sleeps":       "A slot must not be used again while the wait list names it.",

		// Waiting.
		"passOnWork":            "Garbage may serve a sleeper, who must be woken to collect it.",
		"call.startClock":       "A wait is timed from the start of its call.",
		"call.maySleep":         "Without a kernel, every Wait is NoWait.",
		"call.sleepUntilServed": "A request that is refused may join the wait list.",
		"handle.isAwaited":      "A freed buffer must not reach the bitmap while a task sleeps for it.",
		"handle.passToSleeper":  "Such a buffer goes straight to the sleeper.",

		// The life of a buffer.
		"handle.afterInit":       "The guards expect poison in a buffer that was never used.",
		"taskIndex.overQuota":    "A quota may forbid a request.",
		"handle.exceedsQuotaOf":  "A quota may forbid a Give.",
		"handle.afterGrant":      "A new buffer is counted, traced, charged and given a canary.",
		"afterTryGet":            "A replay must try no harder than TryGet did.",
		"taskIndex.afterRefusal": "A refusal is counted and traced.",
		"Task.beforePin":         "Bytes that are moving cannot be handed out.",
		"handle.isMoving":        "Wiping must not race with a copy of the same bytes.",
		"hurryMove":              "Wiping must get such a copy out of its way.",
		"handle.onPin":           "A pin anchors its block, and is traced.",
		"handle.afterUnpin":      "The last Unpin lets the block move, which may serve a sleeper.",
		"handle.afterQuickUnpin": "The quick path must lift the anchor too, but has nobody to wake.",
		"handle.beforeFree":      "A free lifts an anchor, refunds the quota and is traced.",
		"handle.beforeExpire":    "A freed buffer is counted, and its canary is checked.",
		"Task.beforeGive":        "System must not be given a block that would take long to pin.",
		"handle.onGive":          "The charge moves with the buffer, and the holder decides what may slide.",

		// Garbage.
		"handle.annotate":         "A leak is reported with its task's name, and with where it was taken.",
		"Pool.handlesThatMayHave": "Only in a static pool does an address tell the handle.",
		"handle.onLeak":           "A leak lifts an anchor, refunds the quota and is counted.",
		"handle.backsPointers":    "A slab is many leaks, not one.",
		"handle.abandonPointers":  "The table of pages must forget an ended task's pointers.",
		"sweep.pastHoldings":      "Task pools are garbage too, and come last in a sweep.",
		"sweep.stepPastHoldings":  "Only the heap can take a task pool apart.",
		"afterCollect":            "A replay must collect where the program did.",

		// Check.
		"checker.checkRecord":  "A record may name a place and a tree of holds.",
		"checker.countHolding": "The anchors and the quotas must add up to the holdings.",
	},
	"waiting": {
		"request.isForQueue":      "A sleeper on a queue needs no memory, so it has no part in the work for those that do.",
		"position.enterRingOf":    "A record may have gone to another of those rings.",
		"queueHeadOr":             "Each queue has rings of its own.",
		"sleeper.passOutcomeTo":   "A receiver's outcome is a message.",
		"sleeper.beforeRecycle":   "A sleeper that leaves a queue passes the turn to the next.",
		"workForSleepers":         "A change in the heap may let a sleeper be served.",
		"call.workAsServer":       "With a heap, a server makes room as well as collecting.",
		"request.neverFits":       "A request that the heap can never serve must not sleep.",
		"request.cannotBePrepaid": "A request that its quota forbids must not sleep.",
		"sleeper.afterNewSleeper": "A wait is priced for the quota, counted and traced.",
		"sleeper.afterJoin":       "The quota and the heap both keep track of who waits.",
		"sleeper.beforeQuit":      "Both must forget a sleeper that leaves.",
	},
	"queues": {
		"Queue.serveOneSleeper":  "Without a kernel, nobody sleeps on a queue.",
		"Queue.onSend":           "A send lifts an anchor and refunds the quota, and is checked, counted and traced.",
		"Queue.onReceive":        "A receiver is charged and traced, and the holder decides what may slide.",
		"Queue.onDrain":          "A replay must drain where the program did.",
		"Queue.afterRefusedSend": "A send that finds no room is counted.",
	},
	"sharing": {
		"Task.beforeShare":    "A move must end before a buffer gains a holder that forbids it.",
		"handle.onFirstShare": "A shared buffer is anchored and counted, and cannot be resized.",
		"handle.afterUnshare": "The anchor and the count go with the last hold.",
		"handle.onNewHolder":  "Each holder is charged in full.",
		"handle.afterShare":   "A Share is traced.",
		"afterRemoveHold":     "The holder that went may have kept a block from moving.",
		"checker.countShared": "The anchors and the statistics must add up to the shared buffers.",
	},
	"heap": {
		// Blocks and chunks.
		"afterInitArena":         "The ring's head is anchored, the low-water mark set and the arena poisoned.",
		"block.afterNewWall":     "A wall is anchored.",
		"afterTakingHeap":        "The statistics keep the least that was ever free.",
		"withCanary":             "With guards, a block is longer than its holder asked for.",
		"withoutCanary":          "Its holder must not see those bytes.",
		"handle.afterNewBlock":   "An Alloc is traced with its size and alignment.",
		"place.beforeFreeing":    "A move of bytes that are freed must be dropped.",
		"request.isOverQuota":    "A quota may forbid a block, a larger size or a sleeper's request.",
		"handle.beforeResize":    "The old canary is checked, the old size refunded and the call traced.",
		"handle.afterResize":     "The new size is charged, and gets a canary.",
		"afterReclaiming":        "A replay must reclaim where the program did.",
		"block.afterAdopt":       "A new chunk is not half slid, and raises its pool's count.",
		"block.afterGrow":        "The chunks of a fixed pool are anchored.",
		"block.beforeGiveBack":   "Packing must forget the chunk, and its bytes are counted.",
		"poolIndex.afterNewPool": "A task pool starts with fresh counts, and is traced.",

		// What a move under way means for other calls.
		"block.home":                "A chunk that packing is emptying must not be filled again.",
		"poolIndex.beforeTake":      "Such a chunk is kept after all if it has the only free slot.",
		"pastHole":                  "A half-slid chunk has its buffers in two runs.",
		"moveUnderWay":              "The quick paths stay closed during a move.",
		"nudgeMove":                 "A move whose task has gone must still come to an end.",
		"search.helpMove":           "A search must finish a move that is in its way.",
		"block.isMoveTarget":        "Nothing may grow into the gap that a move is headed for.",
		"request.moveIsInTheWay":    "Nothing may be built in that gap or slot either.",
		"request.gapWithoutWaiting": "TryGet may end only a move that is short.",

		// The remedies that move things.
		"search.compact":         "A search packs and slides when no gap fits.",
		"search.compactAll":      "Reclaim packs and slides the whole heap.",
		"tidying.compactStep":    "Step does the same, a piece at a time.",
		"search.widenGap":        "Resize moves a block or its neighbours to make room above it.",
		"search.compactToGrow":   "Resize compacts the heap as a last remedy.",
		"Task.afterFailedResize": "A failed Resize must not leave its block half moved.",

		// Small C pointers.
		"request.fitsHole": "A hole in a slab makes the request for a new slab needless.",
		"holeBytes":        "The holes in slabs count as free.",

		// Check.
		"block.isAnchored":     "A block outside the arena must have no anchor.",
		"block.isHalfSlid":     "A half-slid chunk is longer than its slots.",
		"place.isHeldForMove":  "The target of a move is a slot in use that no handle names.",
		"checker.countAnchors": "The anchors must add up to the pins.",
		"checker.countChunk":   "A chunk may be leaving, or anchored by its pool.",
		"checker.checkLeaving": "A pool keeps a count and a stack of its leaving chunks.",
	},
	"compaction": {
		"copiesAtOnce":      "The guards must see a move whole.",
		"move.copyAtOnce":   "They check the poison that it covers, and leave poison behind.",
		"move.beforeCommit": "A move is counted.",
	},
}

func TestTheListOfSeamsIsComplete(t *testing.T) {
	declared := map[string]bool{}
	for file, text := range templates.Manager() {
		if !isSeamFile(file) {
			continue
		}
		layer := layerOfFile(file).name
		for _, name := range functionsIn(t, text) {
			declared[layer+" "+name] = true
			assert.NotEmpty(t, seams[layer][name], "%s has the seam %s; add it to the list, with its reason", file, name)
		}
	}
	for layer, listed := range seams {
		for name := range listed {
			assert.True(t, declared[layer+" "+name], "the layer %s has no seam %s; take it off the list", layer, name)
		}
	}
}

// functionsIn names a method as Type.method.
func functionsIn(t *testing.T, text []byte) (names []string) {
	t.Helper()
	tree, err := parser.ParseFile(token.NewFileSet(), "", text, parser.SkipObjectResolution)
	require.NoError(t, err)
	for _, decl := range tree.Decls {
		fn, ok := decl.(*ast.FuncDecl)
		require.True(t, ok, "a file of seams has only functions")
		name := fn.Name.Name
		if fn.Recv != nil {
			name = strings.TrimPrefix(types.ExprString(fn.Recv.List[0].Type), "*") + "." + name
		}
		names = append(names, name)
	}
	return names
}
