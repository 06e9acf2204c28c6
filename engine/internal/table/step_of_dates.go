package table

// StepOfDates names the time between rows: "day", "week", ...; "period" where it is unknown.
func StepOfDates(dates []string) string { return stepOf(dayNumbers(dates)) }
