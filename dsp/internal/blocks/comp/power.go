package comp

import "math"

// log2 is that of a sample's magnitude, within 0.001 dB. Silence gives -127.
func log2(x float32) float32 {
	bits := math.Float32bits(x)
	t := float32(int32(bits&(1<<23-1))) * (1.0 / (1 << 23))
	return float32(int32(bits>>23&0xFF)-127) + t*(1.4390144+t*(-0.6799422+t*(0.3255919-0.0847664*t)))
}

// halved is 2^-n for n from 0 to 126, within 0.0001 dB. It is exactly 1 at 0.
func halved(n float32) float32 {
	whole := int32(n)
	t := n - float32(whole)
	return math.Float32frombits(uint32(127-whole)<<23) * (1 + t*(-0.6930790+t*(0.2395470+t*(-0.0533754+0.0069096*t))))
}
