package main

import (
	"errors"
	"fmt"
	"sort"
)

type Basket struct {
	prices map[string]int
	items  []string
	total  int
}

func (b Basket) Add(item string) error {
	price, ok := b.prices[item]
	if !ok {
		return errors.New("not for sale: " + item)
	}
	b.items = append(b.items, item)
	b.total += price
	return nil
}

func (b *Basket) String() string {
	sorted := append([]string(nil), b.items...)
	sort.Strings(sorted)
	return fmt.Sprintf("%v for %d cents", sorted, b.total)
}

func main() {
	basket := Basket{prices: map[string]int{"tea": 320, "oats": 180}}
	for _, item := range []string{"tea", "oats", "jam"} {
		if err := basket.Add(item); err != nil {
			fmt.Println(err)
			continue
		}
	}
	fmt.Println(basket)
}
