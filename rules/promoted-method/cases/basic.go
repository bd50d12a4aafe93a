package main

import (
	"encoding/json"
	"fmt"
	"time"
)

type Booking struct {
	time.Time
	Guest string
}

func main() {
	out, _ := json.Marshal(Booking{time.Now(), "Ada"}) // want promoted-method
	fmt.Println(string(out))
}
