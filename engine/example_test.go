package engine_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/tailgauge/tailgauge/engine"
)

// The profits are -49, -48, ..., 50. The 95% VaR is the sixth largest loss, and the ES the mean of the five beyond it.
func ExampleRisk() {
	profits := make(engine.Vector, 100)
	for day := range profits {
		profits[day] = float64(day*37%100 - 49)
	}
	result, err := engine.Risk(context.Background(), engine.RiskRequest{
		History:     engine.History{Data: &engine.Table{Series: []engine.Series{{Name: "desk", Kind: "pnl", Values: profits}}}},
		Forecasting: engine.Forecasting{Models: []string{"plain-historical"}, Confidences: []float64{0.95}},
	})
	if err != nil {
		log.Fatal(err)
	}
	row := result.Rows[0]
	fmt.Printf("VaR %.2f, ES %.2f\n", *row.VaR, *row.ES)
	// Output: VaR 44.00, ES 47.00
}

func ExampleRead() {
	export := "Datum;Schlusskurs\n31.01.2024;16.903,76\n30.01.2024;16.972,34\n"
	result, err := engine.Read(context.Background(), engine.ReadRequest{
		Files: []engine.InputFile{{Name: "dax.csv", Content: []byte(export)}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Dates, result.Series[0].Values)
	// Output: [2024-01-30 2024-01-31] [16972.34 16903.76]
}

func ExampleEvaluate() {
	result, err := engine.Evaluate(context.Background(), engine.EvaluateRequest{
		Law:         &engine.LawSpec{Type: "normal"},
		Confidences: []float64{0.975},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("VaR %.3f, ES %.3f\n", *result.Rows[0].VaR, *result.Rows[0].ES)
	// Output: VaR 1.960, ES 2.338
}

func ExampleError() {
	_, err := engine.Evaluate(context.Background(), engine.EvaluateRequest{
		Law:         &engine.LawSpec{Type: "normal"},
		Confidences: []float64{99},
	})
	if failure, ok := errors.AsType[*engine.Error](err); ok {
		fmt.Println(failure.Code, failure.Field)
	}
	// Output: bad-request confidences
}
