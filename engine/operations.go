package engine

import (
	"maps"

	"github.com/tailgauge/tailgauge/engine/internal/task"
	"github.com/tailgauge/tailgauge/internal/host"
)

func init() {
	maps.Copy(host.Operations, map[string]host.Operation{
		"answer":         task.Hosted(planAnswer),
		"chooseHeadline": task.Hosted(task.Quick(chooseHeadline)),
		"convertWeights": task.Hosted(task.Quick(convertWeights)),
		"read":           task.Hosted(task.Quick(read)),
		"readBook":       task.Hosted(task.Quick(readBook)),
		"readWeights":    task.Hosted(task.Quick(readWeights)),
		"models":         task.Hosted(task.Quick(listModels)),
		"describe":       task.Hosted(planDescribe),
		"fit":            task.Hosted(planFit),
		"risk":           task.Hosted(planRisk),
		"evaluate":       task.Hosted(task.Quick(evaluate)),
		"bookRisk":       task.Hosted(planBookRisk),
		"whatIf":         task.Hosted(task.Quick(whatIf)),
		"stress":         task.Hosted(task.Quick(runStress)),
		"explainChange":  task.Hosted(task.Quick(explainChange)),
		"readScenarios":  task.Hosted(task.Quick(readScenarios)),
		"backtest":       task.Hosted(planBacktest),
		"planBacktest":   task.Hosted(task.Quick(outlineBacktest)),
		"assess":         task.Hosted(task.Quick(assess)),
		"optimize":       task.Hosted(task.Quick(optimize)),
	})
}
