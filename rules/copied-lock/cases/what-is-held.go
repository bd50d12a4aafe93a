package main

import (
	"strings"
	concurrency "sync"
	"sync/atomic"
)

type noCopy struct{}

func (*noCopy) Lock()   {}
func (*noCopy) Unlock() {}

type (
	embedded struct{ concurrency.RWMutex }
	nested   struct {
		inner struct{ once concurrency.Once }
	}
	sharded        struct{ shards [4]embedded }
	counted        struct{ n atomic.Int64 }
	boxed          struct{ value atomic.Value }
	cached         struct{ entries concurrency.Map }
	marked         struct{ _ noCopy }
	defined        embedded
	aliased        = embedded
	guarded[T any] struct {
		mu    concurrency.Mutex
		value T
	}
	byPointer   struct{ mu *concurrency.Mutex }
	inSlice     struct{ locks []concurrency.Mutex }
	byInterface struct{ lock concurrency.Locker }
	Mutex       struct{ name string }
	lookalike   struct{ mu Mutex }
)

func (e embedded) a() {} // want copied-lock:fix
func (n nested) a()   {} // want copied-lock:fix
func (s sharded) a()  {} // want copied-lock:fix
func (c counted) a()  {} // want copied-lock:fix
func (b boxed) a()    {} // want copied-lock:fix
func (c cached) a()   {} // want copied-lock:fix
func (m marked) a()   {} // want copied-lock:fix
func (d defined) a()  {} // want copied-lock:fix
func (a aliased) b()  {} // want copied-lock:fix

func (g guarded[T]) get() T { return g.value } // want copied-lock:fix

func (b byPointer) a()   {}
func (s inSlice) a()     {}
func (b byInterface) a() {}
func (l lookalike) a()   {}

type page struct{ body strings.Builder }

func (p page) add(text string) { // want copied-lock
	p.body.WriteString(text)
}

func (p page) text() string { return p.body.String() }

func usedBuilder() string {
	var first strings.Builder
	first.WriteString("a")
	second := first // want copied-lock
	second.WriteString("b")
	return second.String()
}

func emptyBuilder() string {
	var first strings.Builder
	second := first
	second.WriteString("b")
	return second.String()
}

func main() {}
