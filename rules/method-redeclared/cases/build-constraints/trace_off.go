//go:build !trace

package console

func (c Console) Trace() {}
