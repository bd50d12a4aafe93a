import "example.com/harness"

func takeTurns(queue Queue) {
	var order []int
	for id := range 3 {
		go func() {
			turn := make(chan struct{})
			queue.Join(turn)
			<-turn
			order = append(order, id)
			queue.Leave()
		}()
	}
}

func afterEverything() {
	count := 0
	go func() { count++ }()
	harness.WaitIdle()
	count++
}

func underSpinLock(word *uint32) {
	count := 0
	for range 2 {
		go func() {
			for !raw.Cas(word, 0, 1) {
			}
			count++
			raw.Store(word, 0)
		}()
	}
}
