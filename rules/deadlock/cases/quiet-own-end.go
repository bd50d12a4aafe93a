package lib

import "sync"

type Service struct {
	quit chan struct{}
	wg   sync.WaitGroup
	msgs chan string
	once sync.Once
}

func NewService() *Service {
	s := &Service{quit: make(chan struct{}), msgs: make(chan string, 8)}
	s.wg.Add(1)
	go s.loop()
	return s
}

func (s *Service) loop() {
	defer s.wg.Done()
	for {
		select {
		case <-s.quit:
			return
		case m := <-s.msgs:
			if m == "shutdown" {
				go s.Stop()
			}
		}
	}
}

func (s *Service) Post(m string) { s.msgs <- m }

func (s *Service) Stop() {
	s.once.Do(func() { close(s.quit) })
	s.wg.Wait()
}
