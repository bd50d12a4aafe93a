package middleware

import "sync"

type Config struct {
	Format  string
	buffers sync.Pool
}

// The copy gets a pool of its own.
func Logger(config Config) func() any {
	config.buffers = sync.Pool{New: func() any { return new([]byte) }}
	return func() any { return config.buffers.Get() }
}

func Tracer(config Config) func() any { // want copied-lock
	return func() any { return config.buffers.Get() }
}
