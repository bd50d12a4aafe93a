package main

import concurrency "sync"

type Renamed struct{ *concurrency.Mutex }

type Far struct{ *concurrency.WaitGroup }

func renamed() {
	r := Renamed{}
	r.Lock() // want nil-embedded
}
