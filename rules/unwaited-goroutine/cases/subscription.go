package main

import (
	"log"

	"github.com/nats-io/nats.go"
)

func main() {
	nc, err := nats.Connect(nats.DefaultURL)
	if err != nil {
		log.Fatal(err)
	}
	defer nc.Close()
	nc.Subscribe("jobs", func(m *nats.Msg) { log.Printf("got %s", m.Data) }) // want unwaited-goroutine
	log.Println("listening")

}
