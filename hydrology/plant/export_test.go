package plant

func (op *Operation) LeastFlowM3S() float64 { return op.leastFlowM3S() }
