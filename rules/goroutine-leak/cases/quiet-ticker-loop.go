package lib

import (
	"log"
	"time"
)

func Migrate(steps []func() error) error {
	stop := make(chan struct{})
	defer close(stop)
	go func() {
		t := time.NewTicker(time.Second)
		defer t.Stop()
		for {
			select {
			case <-t.C:
				log.Println("still migrating")
			case <-stop:
				return
			}
		}
	}()
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}

	return nil
}
