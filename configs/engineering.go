package configs

// Engineering holds the rules that schemes are designed and costed by.
type Engineering struct{}
