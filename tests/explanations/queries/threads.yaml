# The titles of the cited threads.
unaddressable:
  - Why doesn't Go allow taking the address of map value?
receivers:
  - Why are receivers pass by value in Go?
  - Method receivers
  - When should I define methods on values (instead of on pointers) in Go?
  - How do you decide whether your function should use a pointer as is receiver?
receiver-copy-race:
  - Why does the method of a struct that does not read/write its contents still cause a race case?
ignored-method:
  - Why isn't my Stringer interface method getting invoked? When using fmt.Println
method-redeclared:
  - GO - method redeclared error
runtime-binding:
  - Is it possible to bind a method at runtime?
  - Using function names as parameters
template-method:
  - Elegant way to implement template method pattern in Golang
  - How to Implement Inheritance pattern in Go [duplicate]
  - How to implement an abstract class in Go?
interface-selector:
  - Empty Interfaces in Golang
no-subtyping:
  - function to return an Interface
  - Polymorphism in Golang?
lost-write:
  - Strange behaviour of int inside a struct
  - Go atomic store followed by atomic load is behaving erratically across routines
stale-copy:
  - GoRoutines and passing struct to original context
copied-lock:
  - GO - Pointer or Variable in WaitGroups reference
lazy-init-race:
  - Is it thread safe to create a new Mutex in Go?
promoted-method:
  - Adding a func never called improves behavior?
typed-nil:
  - How can I implement the same function for pointers to different structs?
receiver-address:
  - Address of Function Receiver Varies Between Methods
method-set:
  - Confusing for these pieces of code of interface implementation and calling?
no-override:
  - Golang struct calling embedded type methods when method has been overloaded
large-receiver:
  - Does a `_` receiver on a value (non-pointer) still copy the value?
unguarded-access:
  - Can you get a data race when deferring a mutex unlock in go?
