package main

import "sync/atomic"

type Progress struct {
	steps    int
	failures atomic.Int32
}

func (p *Progress) Advance() {
	p.steps++ // want data-race
}

func (p *Progress) Fail() { p.failures.Add(1) }
