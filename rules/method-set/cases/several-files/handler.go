package site

import "net/http"

type counter struct{ visits int }

func (c *counter) ServeHTTP(w http.ResponseWriter, r *http.Request) {}
