package main

import (
	"fmt"
	"sync"
)

type Jar struct {
	mu       sync.Mutex
	biscuits int
}

func (j *Jar) Fill() {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.biscuits = 20
}

func (j *Jar) Left() int { return j.biscuits }

func main() {
	var j Jar
	j.Fill()
	fmt.Println(j.Left())
}
