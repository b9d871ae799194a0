package main

import "fmt"

// avx2 has 16 registers of 8 lanes. Two multiply-adds start in a cycle and take
// four, so a loop needs at least eight sums under way.
type avx2 struct{ *listing }

func newAVX2(l *listing) machine { return avx2{l} }

func (avx2) lanes() int     { return 8 }
func (avx2) registers() int { return 16 }
func (avx2) tiles() []tile  { return []tile{{4, 2}, {3, 4}, {2, 4}, {1, 4}} }

func (avx2) r(r reg) string {
	return [...]string{"AX", "BX", "CX", "DX", "SI", "DI", "R8", "R9", "R10", "R11", "R12", "R13", "R14"}[r]
}

func (m avx2) argument(to reg, name string, place int) {
	m.emit("MOVQ %s+%d(FP), %s", name, 8*place, m.r(to))
}
func (m avx2) address(to reg, global string) { m.emit("LEAQ ·%s(SB), %s", global, m.r(to)) }
func (m avx2) word(to, base reg, at offset)  { m.emit("MOVQ %v(%s), %s", at, m.r(base), m.r(to)) }
func (m avx2) int32(to, base reg, at offset) { m.emit("MOVL %v(%s), %s", at, m.r(base), m.r(to)) }
func (m avx2) move(to, from reg)             { m.emit("MOVQ %s, %s", m.r(from), m.r(to)) }
func (m avx2) advance(r reg, by offset)      { m.emit("ADDQ $%v, %s", by, m.r(r)) }
func (m avx2) plus(to, a, b reg)             { m.emit("LEAQ (%s)(%s*1), %s", m.r(a), m.r(b), m.r(to)) }
func (m avx2) minus(r, by reg)               { m.emit("SUBQ %s, %s", m.r(by), m.r(r)) }
func (m avx2) times(r reg, by offset, _ reg) { m.emit("IMULQ $%v, %s", by, m.r(r)) }
func (m avx2) index(to, base, floats reg) {
	m.emit("LEAQ (%s)(%s*4), %s", m.r(base), m.r(floats), m.r(to))
}

func (m avx2) branch(a reg, c condition, b reg, label string) {
	m.emit("CMPQ %s, %s", m.r(a), m.r(b))
	m.emit("J%s %s", c, label)
}

func (m avx2) branchOn(a reg, c condition, constant offset, label string) {
	m.emit("CMPQ %s, $%v", m.r(a), constant)
	m.emit("J%s %s", c, label)
}

func (m avx2) repeat(r reg, by int, label string) {
	m.emit("SUBQ $%d, %s", by, m.r(r))
	m.emit("JGT %s", label)
}

func (m avx2) flushDenormals(scratch reg) {
	m.emit("VSTMXCSR saved-8(SP)")
	m.emit("MOVL saved-8(SP), %s", m.r(scratch))
	m.emit("ORL $0x8040, %s // flush to zero, and denormals are zero", m.r(scratch))
	m.emit("MOVL %s, flushing-4(SP)", m.r(scratch))
	m.emit("VLDMXCSR flushing-4(SP)")
}

func (m avx2) restoreDenormals(reg) { m.emit("VLDMXCSR saved-8(SP)") }

func (m avx2) finish() {
	m.emit("VZEROUPPER")
	m.emit("RET")
}

func (m avx2) finishWithTotal(v, scratch vec, arguments int) {
	m.emit("VEXTRACTF128 $1, Y%d, X%d", v, scratch)
	for _, fold := range []string{"VMOVHLPS X%[1]d, X%[1]d, X%[2]d", "VMOVSHDUP X%d, X%d"} {
		m.emit("VADDPS X%d, X%d, X%[2]d", scratch, v)
		m.emit(fold, v, scratch)
	}
	m.emit("VADDSS X%d, X%d, X%[2]d", scratch, v)
	m.emit("VMOVSS X%d, ret+%d(FP)", v, 8*arguments)
	m.finish()
}

func (m avx2) load(v vec, n int, base reg, at int) {
	for i := range n {
		m.emit("VMOVUPS %d(%s), Y%d", at+32*i, m.r(base), v+vec(i))
	}
}

func (m avx2) store(v vec, n int, base reg, at int) {
	for i := range n {
		m.emit("VMOVUPS Y%d, %d(%s)", v+vec(i), at+32*i, m.r(base))
	}
}

func (m avx2) splat(v vec, base reg, at offset) { m.emit("VBROADCASTSS %v(%s), Y%d", at, m.r(base), v) }
func (m avx2) zero(v vec)                       { m.three("VXORPS", v, v, v) }
func (m avx2) do(op operation, to, a, b vec)    { m.three(fmt.Sprint("V", op, "PS"), to, a, b) }
func (m avx2) multiplyAdd(to, a, b vec)         { m.three("VFMADD231PS", to, a, b) }
func (m avx2) multiplySubtract(to, a, b vec)    { m.three("VFNMADD231PS", to, a, b) }
func (m avx2) three(name string, to, a, b vec)  { m.emit("%s Y%d, Y%d, Y%d", name, b, a, to) }

func (m avx2) divide(x, by vec, n int, _, _ vec) {
	for i := range vec(n) {
		m.do(div, x+i, x+i, by+i)
	}
}

func (m avx2) zip(to, a, b vec) {
	m.three("VUNPCKLPS", to+1, a, b)
	m.three("VUNPCKHPS", b, a, b)
	m.three("VPERM2F128 $0x20,", to, to+1, b)
	m.three("VPERM2F128 $0x31,", to+1, to+1, b)
}

func (m avx2) unzip(a, b, from vec) {
	m.three("VPERM2F128 $0x20,", b, from, from+1)
	m.three("VPERM2F128 $0x31,", from, from, from+1)
	m.three("VSHUFPS $0x88,", a, b, from)
	m.three("VSHUFPS $0xdd,", b, b, from)
}

func (m avx2) biases(t tile, w reg) {
	for row := range t.rows {
		m.splat(t.sum(row, 0), w, 4*row)
		for v := 1; v < t.vectors; v++ {
			m.emit("VMOVAPS Y%d, Y%d", t.sum(row, 0), t.sum(row, v))
		}
	}
	m.advance(w, t.weightBytes())
}

// sums keeps in registers whichever are fewer, an input's frames or its
// weights, and passes the others through one more.
func (m avx2) sums(t tile, label string, now, in, w, n, scratch reg) {
	frames := func(to vec, v int) { m.emit("VMOVUPS %d(%s)(%s*4), Y%d", 32*v, m.r(now), m.r(scratch), to) }
	kept, passing := t.free(), t.free()+vec(min(t.rows, t.vectors))
	m.emit("PCALIGN $32")
	m.label(label)
	m.int32(scratch, in, 0)
	if t.vectors < t.rows {
		for v := range t.vectors {
			frames(kept+vec(v), v)
		}
		for row := range t.rows {
			m.splat(passing, w, 4*row)
			for v := range t.vectors {
				m.multiplyAdd(t.sum(row, v), kept+vec(v), passing)
			}
		}
	} else {
		for row := range t.rows {
			m.splat(kept+vec(row), w, 4*row)
		}
		for v := range t.vectors {
			frames(passing, v)
			for row := range t.rows {
				m.multiplyAdd(t.sum(row, v), passing, kept+vec(row))
			}
		}
	}
	m.advance(in, 4)
	m.advance(w, t.weightBytes())
	m.repeat(n, 1, label)
}

func (m avx2) spread(v vec, r reg) {
	m.emit("VMOVD %s, X%d", m.r(r), v)
	m.emit("VPBROADCASTD X%d, Y%[1]d", v)
}

func (m avx2) moveCursors(cursors, ends, lengths reg) {
	const frames, at, end, length, step = 0, 1, 2, 3, 4
	m.load(at, 1, cursors, 0)
	m.load(end, 1, ends, 0)
	m.load(length, 1, lengths, 0)
	m.three("VPMINSD", step, frames, length)
	m.three("VPADDD", at, at, step)
	m.three("VPCMPGTD", end, end, at)
	m.three("VPANDN", length, end, length)
	m.three("VPSUBD", at, at, length)
	m.store(at, 1, cursors, 0)
}
