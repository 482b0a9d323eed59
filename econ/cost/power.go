package cost

import "math"

// power is coefficient × x^exponent by table. A search prices tens of millions
// of options with a dozen power laws each, and math.Pow would be most of the
// work. The binary exponent and the mantissa of x are looked up apart, which is
// good to 4 parts in a million for exponents from -1 to 2.
type power struct {
	coefficient, exponent float64
	byExponent            [octaves]float64
	byMantissa            [steps + 1]float64
}

const (
	octaves     = 64
	firstOctave = -20
	stepBits    = 8
	steps       = 1 << stepBits
	restBits    = 52 - stepBits
)

func newPower(coefficient, exponent float64) *power {
	p := &power{coefficient: coefficient, exponent: exponent}
	for i := range p.byExponent {
		p.byExponent[i] = coefficient * math.Exp2(float64(i+firstOctave)*exponent)
	}
	for i := range p.byMantissa {
		p.byMantissa[i] = math.Pow(1+float64(i)/steps, exponent)
	}
	return p
}

func (p *power) at(x float64) float64 {
	bits := math.Float64bits(x)
	octave := bits>>52 - (1023 + firstOctave)
	if octave >= octaves {
		if !(x > 0) {
			return 0
		}
		return p.coefficient * math.Pow(x, p.exponent)
	}
	i := bits >> restBits % steps
	along := float64(int64(bits%(1<<restBits))) / (1 << restBits)
	return p.byExponent[octave] * (p.byMantissa[i] + along*(p.byMantissa[i+1]-p.byMantissa[i]))
}
