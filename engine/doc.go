// Package engine computes Value at Risk and Expected Shortfall for series, portfolios and option books.
//
// Each operation is one function from a request to a result. Zero values in a request take the defaults,
// and the result's Run records what they were. Figures are positive for a loss; one that does not exist is nil,
// with a reason beside it. Every error is an *Error.
package engine
