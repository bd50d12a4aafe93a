type Custom struct{ framework.Controller }

func (c Custom) Render() { ... }

type Worker struct{ ... }

func (w *Worker) work() { ... }

func (w *Worker) Run() {
	...
	w.work() // want no-override
}

type Mailer struct{ Worker }

func (m *Mailer) work() { ... }
