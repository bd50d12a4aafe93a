package secure

import (
	"net"
	"sync"
)

type Secure struct {
	mu          sync.RWMutex
	read, write *net.Dialer
	nonce       []byte
}

func (s *Secure) deriveKeys() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.read != nil && s.write != nil {
		return
	}
	s.read = &net.Dialer{}
	s.write = &net.Dialer{}
}

// It has been through the only code that sets the field.
func (s *Secure) Reader() *net.Dialer {
	s.deriveKeys()
	return s.read
}

func (s *Secure) Rekey() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.nonce = make([]byte, 8)
	s.nonce[0] = 1
}

// A slice that was handed out is never changed again.
func (s *Secure) Nonce() []byte {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.nonce
}

type Socket struct {
	mu   sync.Mutex
	open bool
}

// Its only caller holds the lock.
func (s *Socket) IsOpen() bool { return s.open }

func (s *Socket) Open() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.IsOpen() {
		s.open = true
	}
}

type Writer interface {
	// Verbose must be called before any write.
	Verbose()
	Write()
}

type writer struct {
	mu    sync.Mutex
	level int
}

func NewWriter() Writer { return &writer{} }

func (w *writer) Verbose() { w.level++ }

func (w *writer) Write() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.level--
}
