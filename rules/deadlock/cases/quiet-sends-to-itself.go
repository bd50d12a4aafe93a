package lib

import "github.com/gorilla/websocket"

type Hub struct {
	clients     map[*Peer]bool
	join, leave chan *Peer
	say         chan []byte
}

type Peer struct {
	conn *websocket.Conn
	send chan []byte
}

func NewHub() *Hub {
	return &Hub{clients: map[*Peer]bool{}, join: make(chan *Peer), leave: make(chan *Peer), say: make(chan []byte)}
}

func (h *Hub) Run() {
	for {
		select {
		case p := <-h.join:
			h.clients[p] = true
		case p := <-h.leave:
			if h.clients[p] {
				delete(h.clients, p)
				close(p.send)
			}
		case m := <-h.say:
			for p := range h.clients {
				select {
				case p.send <- m:
				default:
					delete(h.clients, p)
					close(p.send)
				}
			}
		}
	}
}

func (h *Hub) Join(c *websocket.Conn) *Peer {
	p := &Peer{c, make(chan []byte, 64)}
	h.join <- p
	return p
}

func (h *Hub) Leave(p *Peer) { h.leave <- p }

func (h *Hub) Say(m []byte) { h.say <- m }
