package main

import (
	"fmt"
	"time"
)

func main() {

	time.AfterFunc(100*time.Millisecond, func() { fmt.Println("reminder: stretch") }) // want unwaited-goroutine
	fmt.Println("timer set")

}
