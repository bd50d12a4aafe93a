package main

import (
	"fmt"

	"golang.org/x/sync/singleflight"
)

var group singleflight.Group

func token() string {
	v, _, _ := group.Do("auth", func() (any, error) { return refresh(), nil })
	return v.(string)
}

func refresh() string {
	v, _, _ := group.Do("refresh", func() (any, error) { return "t", nil })
	return v.(string)
}

func main() { fmt.Println(token()) }
