package waterway

import (
	"math"

	"github.com/headrace/headrace/hydrology/physics"
)

const (
	// viscosity is the kinematic viscosity of water at 15 °C in m²/s (Jones
	// 1988, Fig. 3.7).
	viscosity = 1.14e-6
	// laminarReynolds is the Reynolds number below which flow in a pipe is laminar.
	laminarReynolds = 2000
)

// Bore is the inside of a circular pipe.
type Bore struct {
	DiameterM   float64
	RoughnessMM float64
}

// AreaM2 returns the area of the bore.
func (b Bore) AreaM2() float64 { return math.Pi / 4 * b.DiameterM * b.DiameterM }

// friction returns Darcy's friction factor at a flow, by Colebrook-White.
// Jones (1988, §3.4.3) uses Fanning's factor, which is a quarter of it.
func (b Bore) friction(flowM3S float64) float64 {
	reynolds := flowM3S / b.AreaM2() * b.DiameterM / viscosity
	if reynolds < laminarReynolds {
		return 64 / reynolds // Hagen-Poiseuille
	}
	// Newton's method on x = 1/sqrt(f) gains full precision in three steps.
	rough := b.RoughnessMM / 1e3 / (3.7 * b.DiameterM)
	smooth := 2.51 / reynolds
	x := 7.0
	for range 3 {
		sum := rough + smooth*x
		x -= (x + 2*math.Log10(sum)) / (1 + 2/math.Ln10*smooth/sum)
	}
	return 1 / (x * x)
}

// Gradient returns the head lost to friction in each metre of full pipe.
func (b Bore) Gradient(flowM3S float64) float64 {
	if flowM3S <= 0 {
		return 0
	}
	v := flowM3S / b.AreaM2()
	return b.friction(flowM3S) * v * v / (2 * physics.Gravity * b.DiameterM)
}

// FlowM3S returns the turbulent flow that loses gradient metres of head a
// metre. Colebrook-White is explicit in this direction.
func (b Bore) FlowM3S(gradient float64) float64 {
	shear := math.Sqrt(2 * physics.Gravity * b.DiameterM * gradient)
	return -2 * b.AreaM2() * shear *
		math.Log10(b.RoughnessMM/1e3/(3.7*b.DiameterM)+2.51*viscosity/(b.DiameterM*shear))
}

// BoreFor returns the bore that carries a flow with the given loss of head a
// metre.
func BoreFor(flowM3S, gradient, roughnessMM float64) Bore {
	b := Bore{RoughnessMM: roughnessMM}
	// Start from Darcy-Weisbach with a typical friction factor. The gradient goes
	// as a little more than the inverse fifth power of the bore, which sets each step.
	const typicalFriction = 0.015
	b.DiameterM = math.Pow(8*typicalFriction*flowM3S*flowM3S/(math.Pi*math.Pi*physics.Gravity*gradient), 0.2)
	for range 40 {
		step := math.Pow(b.Gradient(flowM3S)/gradient, 0.19)
		b.DiameterM *= step
		if math.Abs(step-1) < 1e-10 {
			break
		}
	}
	return b
}
