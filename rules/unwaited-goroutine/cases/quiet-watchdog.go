package main

import (
	"fmt"
	"log"
	"strings"
	"time"
)

func main() {
	fmt.Println(strings.ToUpper("done"))
	t := time.AfterFunc(time.Minute, func() { log.Println("too slow") })
	defer t.Stop()
	fmt.Println("bye")
}
