package lib

import (
	"log"
	"sync"
)

var (
	once sync.Once
	cfg  map[string]string
)

func Config() map[string]string {
	once.Do(load)
	return cfg
}

func load() {
	cfg = map[string]string{}
	log.Println("loaded")
}

func debug(msg string) {
	if Config()["debug"] != "" {
		log.Println(msg)
	}
}
