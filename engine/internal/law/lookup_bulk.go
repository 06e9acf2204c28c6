package law

// AtScores replaces each score by AtScore of it, with no call for those inside the table.
func (t *Lookup) AtScores(scores []float64) {
	quantiles, perScore, steps := t.quantiles, t.perScore, float64(len(t.quantiles)-1)
	for k, score := range scores {
		place := (score + lookupReach) * perScore
		if !(place >= 0 && place < steps) {
			scores[k] = t.AtScore(score)
			continue
		}
		i := int(place)
		scores[k] = quantiles[i] + (place-float64(i))*(quantiles[i+1]-quantiles[i])
	}
}
