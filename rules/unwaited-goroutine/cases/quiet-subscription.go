package main

import (
	"log"
	"runtime"

	"github.com/nats-io/nats.go"
)

func main() {
	nc, err := nats.Connect(nats.DefaultURL)
	if err != nil {
		log.Fatal(err)
	}
	defer nc.Close()
	nc.Subscribe("jobs", func(m *nats.Msg) { log.Printf("got %s", m.Data) })
	log.Println("listening")
	runtime.Goexit()
}
