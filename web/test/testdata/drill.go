// Added to package engine only in the build that pool.test.ts makes: an operation that misbehaves to order.
package engine

import (
	"runtime"
	"time"

	"github.com/tailgauge/tailgauge/engine/internal/task"
	"github.com/tailgauge/tailgauge/internal/host"
)

type drillRequest struct {
	Fault  string `json:"fault"`
	Units  int    `json:"units"`
	UnitMs int    `json:"unitMs"`
	Values Vector `json:"values"`
}

type drillResult struct {
	Sum    int    `json:"sum"`
	Values Vector `json:"values"`
}

var hoard []byte

func init() {
	host.Operations["drill"] = task.Hosted(func(request drillRequest) (task.Task[drillResult], error) {
		result := &drillResult{Values: request.Values}
		return task.Task[drillResult]{
			Units: request.Units,
			Run: func(unit int) ([]byte, error) {
				for began := time.Now(); time.Since(began).Milliseconds() < int64(request.UnitMs); {
				}
				misbehave(request.Fault)
				return []byte{byte(unit)}, nil
			},
			Add:     func(_ int, part []byte) { result.Sum += int(part[0]) + 1 },
			Partial: func() (*drillResult, error) { return result, nil },
			Finish:  func() (*drillResult, error) { return result, nil },
		}, nil
	})
}

func misbehave(fault string) {
	switch fault {
	case "panic":
		_ = hoard[len(hoard)]
	case "hang":
		for {
		}
	case "crash":
		go panic("beyond recovery")
		runtime.Gosched()
	case "recurse":
		misbehave(fault)
	case "hoard":
		hoard = make([]byte, 450<<20)
	case "exhaust":
		hoard = make([]byte, 1<<32-1<<20)
	}
}
