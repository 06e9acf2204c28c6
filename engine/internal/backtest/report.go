package backtest

import "github.com/tailgauge/tailgauge/engine/internal/wire"

// Report is the judgement of a set of forecasts.
type Report struct {
	// Rows hold each model's record at each confidence.
	Rows []Row `json:"rows"`
	// Recommended names the model to use at each confidence; null under 250 test days.
	Recommended []Recommendation `json:"recommended" nil:"null"`
	// Regulatory is each model's Basel light on the newest 250 days at 99%; empty for other horizons or fewer days.
	Regulatory []Light `json:"regulatory"`
	// Forecasts are the figures that were tested.
	Forecasts Forecasts `json:"forecasts"`
}

// Row is one model's record at one confidence.
type Row struct {
	// Model is the model's name.
	Model string `json:"model"`
	// Label is its name for people.
	Label string `json:"label"`
	// Confidence is the level of the forecasts.
	Confidence float64 `json:"confidence"`
	// Days is the number of forecasts tested; over a longer horizon each covers a period.
	Days int `json:"days"`
	// Exceptions is the number of days on which the loss exceeded the VaR.
	Exceptions int `json:"exceptions"`
	// Expected is the number that a right model has on average.
	Expected float64 `json:"expected"`
	// Zone is the Basel light over all the days: green, yellow or red.
	Zone string `json:"zone,omitempty"`
	// Verdict is pass, too-many, too-few or clustered, by conditional coverage at 5%; absent under 250 days.
	Verdict string `json:"verdict,omitempty"`
	// ESVerdict is too-low where exceptions averaged over a tenth more than the ES (p ≤ 0.01), else pass; absent with no verdict or no ES.
	ESVerdict string `json:"esVerdict,omitempty"`
	// Summary gives the record and the verdict in plain words.
	Summary string `json:"summary"`
	// Place orders the models at this confidence from 1: the recommended, the unrejected by score, those whose ES is too low, the rest by p-value.
	Place int `json:"place,omitempty"`
	// Rank is that order with the ES verdict left out of account.
	Rank int `json:"rank,omitempty"`
	// Failed counts the windows whose fit failed, and which kept the last good parameters where there were any.
	Failed int `json:"failed"`
	// Missing counts the days with no forecast, which the tests leave out.
	Missing int `json:"missing"`
	// Reason says why forecasts are missing.
	Reason string `json:"reason,omitempty"`
	// Tests are the statistical tests.
	Tests Tests `json:"tests"`
	// Losses are the mean scores; lower is better.
	Losses Losses `json:"losses"`
	// Years splits the record by calendar year; absent for undated data.
	Years []Year `json:"years,omitempty"`
}

// Test is the outcome of a statistical test. A small p is evidence against the model.
type Test struct {
	// Statistic is the test's statistic.
	Statistic *float64 `json:"statistic"`
	// P is its p-value.
	P *float64 `json:"p"`
	// OneSided is, for the binomial test, the probability of a count at least as far out on the side observed.
	OneSided *float64 `json:"oneSided,omitempty"`
	// Reason says why a figure is null.
	Reason string `json:"reason,omitempty"`
	// Note says what a simulated p-value was drawn from, or what was compared.
	Note string `json:"note,omitempty"`
}

// Tests are the tests of one model at one confidence.
type Tests struct {
	// Binomial is the exact two-sided test of the number of exceptions.
	Binomial Test `json:"binomial"`
	// Kupiec is the likelihood-ratio test of the number of exceptions.
	Kupiec Test `json:"kupiec"`
	// Independence is Christoffersen's test that an exception does not make one the next day likelier.
	Independence Test `json:"independence"`
	// ConditionalCoverage joins the last two, and decides the verdict.
	ConditionalCoverage Test `json:"conditionalCoverage"`
	// DynamicQuantile is Engle and Manganelli's test that four lags and the VaR do not predict exceptions.
	DynamicQuantile Test `json:"dynamicQuantile"`
	// Z1 is Acerbi and Szekely's test of the size of exceptions; above zero means too little ES.
	Z1 Test `json:"z1"`
	// Z2 is their test of size and number together.
	Z2 Test `json:"z2"`
	// DuEscanciano is the unconditional test of how deep into the forecast tail the losses fell.
	DuEscanciano Test `json:"duEscanciano"`
	// DuEscancianoConditional tests those depths for autocorrelation over five lags.
	DuEscancianoConditional Test `json:"duEscancianoConditional"`
	// DieboldMariano compares the score with the recommended model's; above zero means worse.
	DieboldMariano Test `json:"dieboldMariano"`
}

// Losses are mean scores, in the units of the outcomes.
type Losses struct {
	// ABLF is the share of days with an exception.
	ABLF *float64 `json:"ablf"`
	// AQLF is the mean of exception × (1 + (loss − VaR)²).
	AQLF *float64 `json:"aqlf"`
	// UL is the mean loss beyond the VaR.
	UL *float64 `json:"ul"`
	// Pinball is the quantile score of the VaR.
	Pinball *float64 `json:"pinball"`
	// FZ0 is Fissler and Ziegel's joint score of VaR and ES.
	FZ0 *float64 `json:"fz0"`
	// Reason says why a score is null.
	Reason string `json:"reason,omitempty"`
}

// Year is the record of one calendar year.
type Year struct {
	// Year is the year's number.
	Year string `json:"year"`
	// Days is the number of forecasts tested.
	Days int `json:"days"`
	// Exceptions is the number of losses beyond the VaR.
	Exceptions int `json:"exceptions"`
	// Expected is the number that a right model has on average.
	Expected float64 `json:"expected"`
	// Zone is the Basel light: green, yellow or red.
	Zone string `json:"zone"`
}

// Recommendation is the model to use at one confidence.
type Recommendation struct {
	// Confidence is the level that it holds for.
	Confidence float64 `json:"confidence"`
	// Model is the model's name.
	Model string `json:"model"`
	// Label is its name for people.
	Label string `json:"label"`
	// Basis is default (it kept the lead), best-score (it took the lead) or least-bad (no model passed on both VaR and ES).
	Basis string `json:"basis"`
	// Reason says why it was chosen, in plain words.
	Reason string `json:"reason"`
	// Record gives its exceptions against those expected, in plain words.
	Record string `json:"record"`
	// Indistinguishable names the unrejected models that the backtest cannot tell from it.
	Indistinguishable []string `json:"indistinguishable"`
}

// Light is a model's regulatory traffic light.
type Light struct {
	// Model is the model's name.
	Model string `json:"model"`
	// Days is the number of forecasts among the newest 250 days.
	Days int `json:"days"`
	// Exceptions is the number of losses beyond the 99% VaR.
	Exceptions int `json:"exceptions"`
	// Zone is green, yellow or red.
	Zone string `json:"zone"`
}

// Forecasts are the tested figures. Every list runs over the test days, oldest first.
type Forecasts struct {
	// Dates are the days that the forecasts are for (a period's last day); absent for undated data.
	Dates []string `json:"dates,omitempty"`
	// Outcomes are the profits that followed; a loss is negative.
	Outcomes wire.Vector `json:"outcomes"`
	// Lines hold each row's forecasts, in the order of the rows.
	Lines []Line `json:"lines"`
	// Fits hold each model's parameters and failures.
	Fits []Fit `json:"fits"`
}

// Line is one model's forecasts at one confidence.
type Line struct {
	// Model is the model's name.
	Model string `json:"model"`
	// Confidence is the level of the forecasts.
	Confidence float64 `json:"confidence"`
	// VaR is positive for a loss, with a gap where there was no forecast.
	VaR wire.Vector `json:"var"`
	// ES is likewise.
	ES wire.Vector `json:"es"`
	// Exceptions are the days on which the loss exceeded the VaR.
	Exceptions []Exception `json:"exceptions"`
}

// Exception is a loss beyond the VaR.
type Exception struct {
	// Day is its position among the test days, from 0.
	Day int `json:"day"`
	// Date is absent for undated data.
	Date string `json:"date,omitempty"`
	// Loss is the loss, as a positive number.
	Loss float64 `json:"loss"`
}

// Fit is how one model was fitted over the test days.
type Fit struct {
	// Model is the model's name.
	Model string `json:"model"`
	// Parameters are the fitted values on each day.
	Parameters []Parameter `json:"parameters"`
	// FailedDays are the positions of the days whose fit failed.
	FailedDays []int `json:"failedDays"`
}

// Parameter is one parameter over the test days.
type Parameter struct {
	// Name is the parameter's name.
	Name string `json:"name"`
	// Values have a gap on days when the model lacked it.
	Values wire.Vector `json:"values"`
}

// Plan is the extent of a backtest.
type Plan struct {
	// Window is the number of changes that each forecast is fitted to.
	Window int `json:"window"`
	// Days is the number of days that the test covers; 0 where the history is too short for one.
	Days int `json:"days"`
	// RefitEvery is the number of days from one fit to the next.
	RefitEvery int `json:"refitEvery"`
	// Paths is the size of each day's simulations.
	Paths int `json:"paths"`
	// Seconds estimates the time that it takes on one worker.
	Seconds float64 `json:"seconds"`
	// FullDays is the number of days that the history allows.
	FullDays int `json:"fullDays"`
	// FullSeconds estimates the time of the same request with this window and no budget.
	FullSeconds float64 `json:"fullSeconds"`
	// Last is the number of changes to fit the next forecast to, so that the record is its own; absent for all of them.
	Last int `json:"last,omitempty"`
	// Note says what was cut to keep to the budget, or why there can be no test; absent otherwise.
	Note string `json:"note,omitempty"`
}
