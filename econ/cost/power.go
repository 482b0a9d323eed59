package cost

import "math"

// powerLaw is coefficient × x^exponent by table. A search prices tens of millions
// of options with a dozen power laws each, and math.Pow would be most of the
// work. The binary exponent and the mantissa of x are looked up apart, which is
// good to 4 parts in a million for exponents from -1 to 2.
type powerLaw struct {
	coefficient, exponent float64
	byExponent            [octaves]float64
	byMantissa            [steps + 1]float64
}

// The table covers x from 2^firstOctave over a number of doublings, each in a
// number of equal steps.
const (
	octaves     = 64
	firstOctave = -20
	stepBits    = 8
	steps       = 1 << stepBits

	// The layout of an IEEE 754 double.
	mantissaBits = 52
	exponentBias = 1023
	restBits     = mantissaBits - stepBits // those that interpolate within a step
)

func newPowerLaw(coefficient, exponent float64) *powerLaw {
	p := &powerLaw{coefficient: coefficient, exponent: exponent}
	for i := range p.byExponent {
		p.byExponent[i] = coefficient * math.Exp2(float64(i+firstOctave)*exponent)
	}
	for i := range p.byMantissa {
		p.byMantissa[i] = math.Pow(1+float64(i)/steps, exponent)
	}
	return p
}

// at returns the value of the law, or 0 unless x is above zero.
func (p *powerLaw) at(x float64) float64 {
	bits := math.Float64bits(x)
	octave := bits>>mantissaBits - (exponentBias + firstOctave)
	if octave >= octaves { // Unsigned, so also true below the table.
		if !(x > 0) {
			return 0
		}
		return p.coefficient * math.Pow(x, p.exponent)
	}
	i := (bits >> restBits) % steps
	fraction := float64(int64(bits%(1<<restBits))) / (1 << restBits)
	return p.byExponent[octave] * (p.byMantissa[i] + fraction*(p.byMantissa[i+1]-p.byMantissa[i]))
}
