package engine

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/tailgauge/tailgauge/engine/internal/fault"
)

func TestLargeSizesAreRefusedWithTheirLimit(t *testing.T) {
	stock := Position{Underlying: "s0", Type: "stock", Quantity: 1}
	put := Position{Underlying: "s0", Type: "put", Style: "american", Quantity: 1, Strike: 100, Vol: 0.2, Expiry: "2030-01-18"}
	for says, c := range map[string]struct {
		book      []Position
		splits    int
		scenarios []Scenario
	}{
		"20,001 American options, and the limit is 20,000": {book: slices.Repeat([]Position{put}, 20_001)},
		"10,001 splits, and the limit is 10,000":           {book: []Position{stock}, splits: 10_001},
		"count as 20,100, and the limit for these holdings is 20,000": {
			book: slices.Repeat([]Position{stock}, 1000), scenarios: slices.Repeat([]Scenario{{Reverse: "s0", Loss: 1}}, 201),
		},
	} {
		request := stressOf(worldBook(), c.scenarios...)
		if request.Book = c.book; c.splits > 0 {
			request.Splits = new(make(Splits, c.splits))
		}
		_, err := Stress(t.Context(), request)
		if failure, _ := errors.AsType[*Error](err); failure == nil || failure.Code != fault.TooLarge || !strings.Contains(failure.Message, says) {
			t.Errorf("want %q, got %v", says, err)
		}
	}
}
