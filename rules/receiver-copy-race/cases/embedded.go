package main

import (
	"fmt"
	"sync"
)

type Badge struct {
	owner  string
	swipes int
}

func (b Badge) Owner() string { return b.owner }

type Visitor struct {
	Badge
	floor int
}

func outsideTheCopy() string {
	v := &Visitor{}
	var wg sync.WaitGroup
	defer wg.Wait()
	wg.Go(func() { v.floor++ })
	return v.Owner()
}

func insideTheCopy() string {
	v := &Visitor{}
	var wg sync.WaitGroup
	defer wg.Wait()
	wg.Go(func() { v.swipes++ })
	return v.Owner() // want receiver-copy-race:fix
}

func main() { fmt.Println(outsideTheCopy(), insideTheCopy()) }
