// The tables are Go in which `$name` is a variable that goroutines share. Where it lives (in a local, a global or a
// field) is decided when the program is written. `$id` numbers the worker from 0, and `$workers` counts the workers.

/** A variable that functions receive as it is. */
export const copied = (type, initial) => ({ type, initial });

/** A variable that functions receive a pointer to. */
export const addressed = (type, initial) => ({ type, initial, addressed: true });

export const channel = (capacity, element = "struct{}") =>
  copied(`chan ${element}`, capacity ? `make(chan ${element}, ${capacity})` : `make(chan ${element})`);
