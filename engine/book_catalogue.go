package engine

import "github.com/tailgauge/tailgauge/engine/internal/model"

func bookCatalogue() []model.Info { return nil }
