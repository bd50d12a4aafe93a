package sample

import (
	"fmt"
	"net/url"
	"testing"
)

func describe(address *url.URL) error { return fmt.Errorf("odd address %+v", *address) }

func show(address url.URL) string {
	return fmt.Sprint(address) // want ignored-method
}

func failure(t *testing.T, address url.URL) { t.Errorf("got %v", address) }
