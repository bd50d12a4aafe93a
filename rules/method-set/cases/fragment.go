type Job struct{ ... }

func (j *Job) Run() error { ... }

type Runner interface {
	Run() error
}

type Wrapped struct{ vendor.Job }

var a Runner = Job{} // want method-set:fix
var b Runner = Wrapped{}
var c Runner = Unpasted{}
var d scheduler.Task = Job{}
submit(Job{})
