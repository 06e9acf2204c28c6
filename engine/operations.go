package engine

import (
	"maps"
	"reflect"

	"github.com/tailgauge/tailgauge/internal/host"
)

func init() {
	maps.Copy(host.Operations, map[string]host.Operation{
		"read":         hosted(quick(read)),
		"readBook":     hosted(quick(readBook)),
		"readWeights":  hosted(quick(readWeights)),
		"models":       hosted(quick(listModels)),
		"describe":     hosted(planDescribe),
		"fit":          hosted(planFit),
		"risk":         hosted(planRisk),
		"evaluate":     hosted(quick(evaluate)),
		"bookRisk":     hosted(planBookRisk),
		"backtest":     hosted(planBacktest),
		"planBacktest": hosted(quick(outlineBacktest)),
		"assess":       hosted(quick(assess)),
		"optimize":     hosted(planOptimize),
	})
}

func hosted[Request, Result any](plan func(Request) (task[Result], error)) host.Operation {
	open := func(text []byte, attach func(any) error) (_ host.Job, err error) {
		defer contain(&err)
		var request Request
		if err := decodeRequest(text, &request, attach); err != nil {
			return nil, err
		}
		t, err := plan(request)
		if err != nil {
			return nil, err
		}
		j := &job{units: t.units, run: t.run, add: t.add, result: func() (any, error) { return t.result() }}
		if t.partial != nil {
			j.partial = func() (any, error) { return t.partial() }
		}
		return j, nil
	}
	return host.Operation{Request: reflect.TypeFor[Request](), Result: reflect.TypeFor[Result](), Open: open}
}

func decodeRequest(text []byte, request any, attach func(any) error) error {
	if err := decodeStrictly(text, request); err != nil || attach == nil {
		return err
	}
	return attach(request)
}

// job is a task of any type, as a host.Job.
type job struct {
	units           int
	run             func(unit int) ([]byte, error)
	add             func(unit int, part []byte)
	result, partial func() (any, error)
}

func (j *job) Units() int { return j.units }

func (j *job) Run(unit int) (part []byte, err error) {
	defer contain(&err)
	return j.run(unit)
}

func (j *job) Add(unit int, part []byte) (err error) {
	defer contain(&err)
	j.add(unit, part)
	return nil
}

func (j *job) Partial() (result any, err error) {
	defer contain(&err)
	if j.partial == nil {
		return nil, nil
	}
	return j.partial()
}

func (j *job) Result() (result any, err error) {
	defer contain(&err)
	return j.result()
}
