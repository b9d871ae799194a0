package main

// neon has 32 registers of 4 lanes, and multiplies by one lane of a register,
// so that one load brings four rows' weights. The Cortex-A53 runs in order, so
// like operations are kept together, and apart from those that need their results.
type neon struct{ *listing }

// spare is the last of three general registers that no kernel names.
const spare = 15

func newNEON(l *listing) machine {
	l.line("\n// Go's assembler lacks these. Each takes the numbers of registers, the result's")
	l.line("// last, and works on four lanes of 32 bits.")
	for _, op := range []struct {
		name string
		code uint32
	}{
		{"FADD", 0x4e20d400}, {"FSUB", 0x4ea0d400}, {"FMUL", 0x6e20dc00}, {"FDIV", 0x6e20fc00},
		{"FMIN", 0x4ea0f400}, {"FMAX", 0x4e20f400}, {"FADDP", 0x6e20d400}, {"FRECPS", 0x4e20fc00},
		{"CMGE", 0x4ea03c00},
	} {
		l.line("#define %s4(m, n, d) WORD $(%#x | m<<16 | n<<5 | d)", op.name, op.code)
	}
	l.line("#define FRECPE4(n, d) WORD $(0x4ea1d800 | n<<5 | d)")
	l.line("#define FMLALANE(m, lane, n, d) WORD $(0x4f801000 | (lane&1)<<21 | m<<16 | (lane>>1)<<11 | n<<5 | d)")
	return neon{l}
}

func (neon) lanes() int     { return 4 }
func (neon) registers() int { return 32 }
func (neon) tiles() []tile  { return []tile{{8, 2}, {3, 4}, {4, 4}, {2, 4}, {1, 4}} }

func (m neon) argument(to reg, name string, place int) {
	m.emit("MOVD %s+%d(FP), R%d", name, 8*place, to)
}
func (m neon) address(to reg, global string) { m.emit("MOVD $·%s(SB), R%d", global, to) }
func (m neon) word(to, base reg, at offset)  { m.emit("MOVD %v(R%d), R%d", at, base, to) }
func (m neon) int32(to, base reg, at offset) { m.emit("MOVWU %v(R%d), R%d", at, base, to) }
func (m neon) move(to, from reg)             { m.emit("MOVD R%d, R%d", from, to) }
func (m neon) advance(r reg, by offset)      { m.emit("ADD $%v, R%d", by, r) }
func (m neon) plus(to, a, b reg)             { m.emit("ADD R%d, R%d, R%d", b, a, to) }
func (m neon) minus(r, by reg)               { m.emit("SUB R%d, R%d", by, r) }
func (m neon) index(to, base, floats reg)    { m.emit("ADD R%d<<2, R%d, R%d", floats, base, to) }

func (m neon) times(r reg, by offset, scratch reg) {
	m.emit("MOVD $%v, R%d", by, scratch)
	m.emit("MUL R%d, R%d", scratch, r)
}

func (m neon) branch(a reg, c condition, b reg, label string) {
	m.emit("CMP R%d, R%d", b, a)
	m.emit("B%s %s", c, label)
}

func (m neon) branchOn(a reg, c condition, constant offset, label string) {
	m.emit("CMP $%v, R%d", constant, a)
	m.emit("B%s %s", c, label)
}

func (m neon) repeat(r reg, by int, label string) {
	m.emit("SUBS $%d, R%d", by, r)
	m.emit("BGT %s", label)
}

func (m neon) flushDenormals(scratch reg) {
	m.emit("MRS FPCR, R%d", scratch)
	m.emit("MOVD R%d, saved-8(SP)", scratch)
	m.emit("ORR $(1<<24), R%d // flush to zero", scratch)
	m.emit("MSR R%d, FPCR", scratch)
}

func (m neon) restoreDenormals(scratch reg) {
	m.emit("MOVD saved-8(SP), R%d", scratch)
	m.emit("MSR R%d, FPCR", scratch)
}

func (m neon) finish() { m.emit("RET") }

func (m neon) finishWithTotal(v, _ vec, arguments int) {
	m.do("ADDP", v, v, v)
	m.do("ADDP", v, v, v)
	m.emit("FMOVS F%d, ret+%d(FP)", v, 8*arguments)
	m.finish()
}

func (m neon) load(v vec, n int, base reg, at int) {
	for ; n > 1 && at%16 == 0; v, n, at = v+2, n-2, at+32 {
		m.emit("FLDPQ %d(R%d), (F%d, F%d)", at, base, v, v+1)
	}
	for i := range n {
		m.emit("FMOVQ %d(R%d), F%d", at+16*i, base, v+vec(i))
	}
}

func (m neon) store(v vec, n int, base reg, at int) {
	for ; n > 1; v, n, at = v+2, n-2, at+32 {
		m.emit("FSTPQ (F%d, F%d), %d(R%d)", v, v+1, at, base)
	}
	if n == 1 {
		m.emit("FMOVQ F%d, %d(R%d)", v, at, base)
	}
}

func (m neon) splat(v vec, base reg, at offset) {
	if at != 0 {
		m.emit("ADD $%v, R%d, R%d", at, base, spare)
		base = spare
	}
	m.emit("VLD1R (R%d), [V%d.S4]", base, v)
}

func (m neon) zero(v vec)                      { m.emit("VMOVI $0, V%d.B16", v) }
func (m neon) do(op operation, to, a, b vec)   { m.emit("F%s4(%d, %d, %d)", op, b, a, to) }
func (m neon) multiplyAdd(to, a, b vec)        { m.three("VFMLA", to, a, b) }
func (m neon) multiplySubtract(to, a, b vec)   { m.three("VFMLS", to, a, b) }
func (m neon) three(name string, to, a, b vec) { m.emit("%s V%d.S4, V%d.S4, V%d.S4", name, b, a, to) }
func (m neon) spread(v vec, r reg)             { m.emit("VDUP R%d, V%d.S4", r, v) }

// divide takes a reciprocal of 8 bits through two of Newton's steps, which the
// Cortex-A53 and A72 do sooner than a division.
func (m neon) divide(x, by vec, n int, reciprocal, step vec) {
	each := func(op operation, to, a, b vec) {
		for i := range vec(n) {
			m.do(op, to+i, a+i, b+i)
		}
	}
	for i := range vec(n) {
		m.emit("FRECPE4(%d, %d)", by+i, reciprocal+i)
	}
	each("RECPS", step, by, reciprocal)
	each(mul, reciprocal, reciprocal, step)
	each("RECPS", step, by, reciprocal)
	each(mul, x, x, reciprocal)
	each(mul, x, x, step)
}

func (m neon) zip(to, a, b vec) {
	m.three("VZIP1", to, a, b)
	m.three("VZIP2", to+1, a, b)
}

func (m neon) unzip(a, b, from vec) {
	m.three("VUZP1", a, from, from+1)
	m.three("VUZP2", b, from, from+1)
}

func (m neon) moveCursors(cursors, ends, lengths reg) {
	const frames, at, end, length, step = 0, 1, 2, 3, 4
	m.load(length, 1, lengths, 0)
	m.load(at, 1, cursors, 0)
	m.load(end, 1, ends, 0)
	m.three("VUMIN", step, frames, length)
	m.three("VADD", at, at, step)
	m.emit("CMGE4(%d, %d, %[1]d)", end, at)
	m.emit("VAND V%d.B16, V%d.B16, V%[2]d.B16", end, length)
	m.three("VSUB", at, at, length)
	m.store(at, 1, cursors, 0)
}
