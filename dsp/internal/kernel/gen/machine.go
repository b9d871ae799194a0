package main

type (
	reg int // one of 13 general registers
	vec int // a vector register
)

// An offset is a number of bytes, or a name that go_asm.h gives one.
type offset any

// A condition compares signed numbers, by Go's name for it on arm64.
type condition string

const (
	equal   condition = "EQ"
	unequal condition = "NE"
	less    condition = "LT"
	atLeast condition = "GE"
	greater condition = "GT"
)

// An operation is done lane by lane.
type operation string

const (
	add     operation = "ADD"
	sub     operation = "SUB"
	mul     operation = "MUL"
	div     operation = "DIV"
	lesser  operation = "MIN"
	largest operation = "MAX"
)

// A tile is the sums that are in registers at once: so many vectors of frames
// of so many rows. They take the first registers, row by row.
type tile struct{ rows, vectors int }

func (t tile) sum(row, vector int) vec { return vec(row*t.vectors + vector) }
func (t tile) free() vec               { return vec(t.rows * t.vectors) }
func (t tile) weightBytes() int        { return 4 * ((t.rows + 3) &^ 3) } // kernel.Stride

// A machine writes one processor's instructions. Destinations come first.
type machine interface {
	lanes() int
	registers() int // for vectors
	// tiles has a shape for each number of rows that kernel.Group returns.
	tiles() []tile

	argument(to reg, name string, place int)
	address(to reg, global string)
	word(to, base reg, at offset)
	int32(to, base reg, at offset)
	move(to, from reg)
	advance(r reg, by offset)
	plus(to, a, b reg)
	minus(r, by reg)
	times(r reg, by offset, scratch reg)
	index(to, base, floats reg) // to = base + 4 floats
	branch(a reg, c condition, b reg, label string)
	branchOn(a reg, c condition, constant offset, label string)
	// repeat takes by from r, and goes to the label while some is left.
	repeat(r reg, by int, label string)
	flushDenormals(scratch reg)
	restoreDenormals(scratch reg)
	finish()
	// finishWithTotal returns the sum of v's lanes, after so many arguments.
	finishWithTotal(v, scratch vec, arguments int)

	// load and store take n registers from v on, which lie side by side in memory.
	load(v vec, n int, base reg, at int)
	store(v vec, n int, base reg, at int)
	splat(v vec, base reg, at offset)
	zero(v vec)
	do(op operation, to, a, b vec)
	// divide does so for n registers from x on, and may spoil as many from each of the rest.
	divide(x, by vec, n int, temp, temp2 vec)
	multiplyAdd(to, a, b vec)
	multiplySubtract(to, a, b vec)
	// zip deals the lanes of a and b by turns into to and the register after
	// it, and unzip undoes that. Both spoil what they read.
	zip(to, a, b vec)
	unzip(a, b, from vec)

	// biases starts a tile's sums from the set of weights at w, and passes it.
	biases(t tile, w reg)
	// sums adds to a tile n inputs, whose cursors are at in and count from now,
	// and whose weights are at w. It spoils all but now.
	sums(t tile, label string, now, in, w, n, scratch reg)
	// moveCursors does so for a vector of them, by the frames in register 0.
	moveCursors(cursors, ends, lengths reg)
	// spread puts a whole number in every lane.
	spread(v vec, r reg)
}
