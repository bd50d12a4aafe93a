package lib

import (
	"log"
	"time"
)

func startReports() {
	quit := make(chan struct{})
	t := time.NewTicker(time.Minute)
	go func() {
		for {
			select {
			case <-t.C:
				log.Println("report")
			case <-quit:
				t.Stop()
				return
			}
		}
	}()
}

func Boot() { startReports() }
