package site

import web "net/http"

func routes(mux *web.ServeMux) {
	mux.Handle("/old", counter{}) // want method-set:fix
	mux.Handle("/new", &counter{})
}
