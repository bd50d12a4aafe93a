package main

import (
	"fmt"
	"net/http"
	"sync"
)

type Basket struct {
	mu             sync.Mutex
	items, coupons int
	notes, steps   int
}

var (
	mu      sync.Mutex
	baskets = map[string]*Basket{}
)

func basketOf(id string) *Basket {
	mu.Lock()
	defer mu.Unlock()
	basket, ok := baskets[id]
	if !ok {
		basket = &Basket{}
		baskets[id] = basket
	}
	return basket
}

func add(w http.ResponseWriter, r *http.Request) {
	basketOf(r.URL.Query().Get("basket")).items++ // want data-race
}

func redeem(w http.ResponseWriter, r *http.Request) {
	cookie, err := r.Cookie("basket")
	if err != nil {
		return
	}
	basketOf(cookie.Value).coupons++ // want data-race
}

func annotate(w http.ResponseWriter, r *http.Request) {
	basket := basketOf(r.PathValue("basket"))
	basket.mu.Lock()
	defer basket.mu.Unlock()
	basket.notes++
}

func trace(w http.ResponseWriter, r *http.Request) {
	basket := basketOf(r.Header.Get("X-Request-Id"))
	basket.steps++
	fmt.Fprintln(w, basket.steps)
}

func main() {
	http.HandleFunc("/add", add)
	http.HandleFunc("/redeem", redeem)
	http.HandleFunc("/annotate/{basket}", annotate)
	http.HandleFunc("/trace", trace)
	http.ListenAndServe("localhost:8412", nil)
}
