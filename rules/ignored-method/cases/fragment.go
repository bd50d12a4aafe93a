import json "encoding/json/v2"

type Span struct{ From, To int }

func (s *Span) MarshalJSON() ([]byte, error) { ... }
func (s *Span) String() string { ... }

s := Span{1, 2}
json.Marshal(s)
logger.Info(s)
fmt.Println(lookup("span"))
fmt.Printf(layout, s)
fmt.Println(s) // want ignored-method:fix
