package main

import (
	"fmt"
	"sync/atomic"
	"time"
)

type Gauge struct {
	level  int32
	report string
	serial int
}

func (g Gauge) Raise() int32 {
	atomic.StoreInt32(&g.level, 5) // want lost-write
	return atomic.LoadInt32(&g.level)
}

func (g Gauge) Report() string {
	if g.report == "" {
		g.report = slowReport() // want lost-write
	}
	return g.report
}

func (g Gauge) Next() {
	g.serial++ // want lost-write
	fmt.Println("now at", g.serial)
}

func slowReport() string {
	time.Sleep(time.Millisecond)
	return time.Now().String()
}

func main() {
	var g Gauge
	fmt.Println(g.Raise(), g.Report())
	g.Next()
	fmt.Println(g.serial)
}
