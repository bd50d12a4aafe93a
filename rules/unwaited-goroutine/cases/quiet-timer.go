package main

import (
	"fmt"
	"time"
)

func main() {
	done := make(chan struct{})
	time.AfterFunc(100*time.Millisecond, func() { fmt.Println("reminder: stretch"); close(done) })
	fmt.Println("timer set")
	<-done
}
