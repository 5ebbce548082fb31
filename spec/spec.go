// Package spec reads the YAML description of a product's memory and validates it.
package spec

import "github.com/mmgen/mmgen/internal/generator/gotype"

// Target is the machine that the manager is generated for.
type Target string

// The targets. A spec may also spell TargetS3C2800 as "arm920t".
const (
	TargetHost    Target = "host"
	TargetTinyGo  Target = "tinygo"
	TargetS3C2800 Target = "s3c2800"
)

// Kernel says how tasks wait.
type Kernel string

// The kernels.
const (
	KernelGo   Kernel = "go"
	KernelNone Kernel = "none"
	KernelC    Kernel = "c"
)

// Policy says how Alloc chooses among the heap's gaps.
type Policy string

// The policies.
const (
	PolicyTLSF     Policy = "tlsf"
	PolicyFirstFit Policy = "first-fit"
)

// Order says who may take heap while a task sleeps for it.
type Order string

// The orders.
const (
	OrderRelaxed Order = "relaxed" // any request that fits is served
	OrderStrict  Order = "strict"  // nobody takes heap ahead of a more urgent sleeper
)

// Kind says what the manager may do with a pool's buffers.
type Kind string

// The kinds.
const (
	KindMovable Kind = "movable"
	KindFixed   Kind = "fixed"
	KindRaw     Kind = "raw"
)

// Boot says where the firmware starts.
type Boot string

// The ways to boot.
const (
	BootFlash Boot = "flash"
	BootRAM   Boot = "ram"
)

// Spec is a validated description, with its defaults filled in. A field whose
// default depends on the layout stays zero and says so. Sizes are in bytes.
type Spec struct {
	Version     int    // of the file; the other fields say all that follows from it
	Package     string // empty: the name of the output folder
	Description string // one line of any printable text, which emitters must escape
	Header      string // a comment for the top of every generated file: lines joined by \n, which emitters must escape
	SkipTests   bool   // leave the generated suite out
	Target      Target
	Kernel      Kernel
	Language    Language // empty means LanguageGo
	Prefix      string   // as written; see CPrefix
	BitmapWord  int
	Tasks       int
	Buffers     int // zero: every managed pool's count, plus Heap.Blocks
	Shares      int // most holds on shared buffers at once; zero: chosen by the layout
	TaskPools   int
	TraceEvents int // the length of the trace ring, a power of two
	// GenerationBits is 16 or 32, and zero means 32. A buffer's record can be
	// used two to that power times before a stale Buf could pass.
	GenerationBits int
	// Static says that there are tasks but no arena: each pool that is not raw is an array.
	Static   bool
	Heap     Heap
	Regions  []Region // the heap's pieces of RAM, in the order in which they are filled; none for a heap in one piece
	Pools    []Pool
	Queues   []Queue
	Features Features
	Board    Board // only for TargetS3C2800

	Build  string // a build constraint for every generated Go file, as it stands after //go:build
	Budget Budget
	// Variants are the other products of the family, in the file's order. Each is a whole spec.
	Variants []*Spec
	Variant  string // in one of Variants, its name, which is also its build tag

	file      string
	positions map[string]position // by key path, of the keys that were written
}

// Budget is the most that the manager may take. Zero sets no limit.
type Budget struct {
	RAM    int
	Masked int // instructions in one run with interrupts masked
	Stack  int // bytes, for one call
}

// Heap describes the arena.
type Heap struct {
	Size    int // zero: what the pools need at full count; with the spec's Regions, their sum
	Policy  Policy
	Order   Order
	Blocks  int
	Place   Place
	Section string // the linker section, only for TargetTinyGo
}

// Pool describes one pool of equal buffers.
type Pool struct {
	Name        string // as written, or else the type's name or the size in decimal
	Ident       string // Name as it ends a Go name: RxFrame in PoolRxFrame and GetRxFrame
	Symbol      string // Name as it ends a C or linker name: rx_frame
	Description string // one line of any printable text, which emitters must escape
	Size        int
	Count       int
	Initial     int
	Reserve     int
	Align       int
	Chunk       int // buffers a chunk; zero: chosen by the layout
	Kind        Kind

	Type   string       // the Go type that a buffer holds, as written; empty for plain bytes
	GoType *gotype.Type // what Load found of Type, for the emitters

	// Only for a raw or static pool.
	Place    Place
	Section  string // the linker section, only for TargetTinyGo
	Uncached bool   // only for TargetS3C2800
}

// Features are the parts of the manager that can be left out.
type Features struct {
	Compaction  bool
	GarbageFree bool
	Sharing     bool
	Stats       bool
	MoveShared  bool
	Overlap     bool // a large block slides by less than its own length whenever that helps
	Guards      bool
	Trace       bool
	Quotas      bool
	Wipe        bool // no byte outlives its Free, its task, a Resize or a move
	// ShareCollects makes a Share that finds no hold left first collect what
	// ended tasks left behind. Such a Share has no time bound.
	ShareCollects bool
	Slabs         bool // small C pointers share blocks
	// NoOverlap is set by "overlap: false": a large block never slides by less than its own
	// length. With neither this nor Overlap, it does so only to save a request.
	NoOverlap bool
}

// Place puts the arena, or a raw or static pool, in a bank or at an address.
// The zero Place leaves the choice to the linker.
type Place struct {
	Bank       string // a Bank's Name; with an address, the bank that holds it
	Address    uint32
	HasAddress bool
}

// Board describes the memory and the clock around an S3C2800.
type Board struct {
	CrystalHz int
	Boot      Boot
	DataCache bool
	Banks     []Bank // those that are fitted, by address
}

// Bank is the memory behind one chip select.
type Bank struct {
	Name     string // flash0 to flash3, sram0 to sram3, sdram0 to sdram3
	Base     uint32
	Size     int
	Writable bool
}
