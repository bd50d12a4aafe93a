package lib

import (
	"log"
	"time"
)

type Job struct{ stop chan bool }

func StartJob(step func() error) *Job {
	j := &Job{stop: make(chan bool)}
	go func() {
		for {
			select {
			case <-j.stop:
				return
			case <-time.After(time.Millisecond):
				if err := step(); err != nil {
					log.Println(err)
					return
				}
			}
		}
	}()
	return j
}

func (j *Job) Stop() { j.stop <- true } // want deadlock
