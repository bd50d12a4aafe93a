package main

import (
	"fmt"
	"os"
	"sync"
	"time"
)

func save() error { return nil }

func sharedErr() error {
	done := make(chan bool)
	err := save()
	go func() {
		err = save() // want data-race
		close(done)
	}()
	failed := err != nil
	<-done
	fmt.Println(failed)
	return err
}

type Worker struct {
	running bool
	stopped chan bool
}

func (w *Worker) loop() {
	for w.running {
		time.Sleep(time.Millisecond)
	}
	close(w.stopped)
}

func (w *Worker) Stop() {
	w.running = false // want data-race
	<-w.stopped
}

func stopFlag() {
	w := &Worker{running: true, stopped: make(chan bool)}
	go w.loop()
	w.Stop()
}

type Config struct{ port int }

type Server struct {
	mu     sync.Mutex
	config *Config
}

func (s *Server) Config() *Config {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.config
}

func (s *Server) SetPort(port int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.config.port = port
}

func escapedPointer() int {
	s := &Server{config: &Config{}}
	var wg sync.WaitGroup
	defer wg.Wait()
	wg.Go(func() {
		time.Sleep(time.Millisecond)
		s.SetPort(80)
	})
	return s.Config().port // want data-race
}

func firstOfMany() int {
	var parts [3]int
	done := make(chan bool, len(parts))
	for at := range parts {
		go func() {
			parts[at] = at // want data-race
			done <- true
		}()
	}
	<-done
	return parts[0] + parts[1] + parts[2]
}

func earlyReturn(fail bool) (total int) {
	var wg sync.WaitGroup
	n := 0
	wg.Go(func() {
		n = 1 // want data-race
	})
	if fail {
		return n
	}
	wg.Wait()
	return 0
}

func replacedChannel() {
	quit := make(chan bool)
	done := make(chan bool)
	go func() {
		select {
		case <-quit:
		default:
		}
		close(done)
	}()
	close(quit)
	quit = nil // want data-race
	<-done
}

func main() {
	stopFlag()
	fmt.Println(sharedErr(), escapedPointer(), firstOfMany(), earlyReturn(len(os.Args) > 0))
	replacedChannel()
	time.Sleep(5 * time.Millisecond)
}
