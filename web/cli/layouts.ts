// What each operation shows on a terminal, and as CSV. The rest of its result is in --json.
import type * as api from "../sdk/public";
import { bookSections } from "./book-layout";
import type { Grid } from "./grid";
import { stressGrid, stressSections } from "./stress-layout";
import { facts, gridOf, gridsOf, omit, pick, unfold } from "./tables";

/** A table, or a paragraph. */
export type Section = Grid | string;

interface Layout<Result> {
  sections?(result: Result): Section[];
  /** Default: the result's rows. */
  csv?(result: Result): Grid;
}

type Layouts = { [Name in keyof api.Operations]?: Layout<api.Operations[Name]["result"]> };

/** The widest matrix that is printed. */
const mostCorrelated = 12;

const bridges = (result: api.ChangeResult) =>
  gridOf([{ figure: "var", ...result.var }, ...(result.es ? [{ figure: "es", ...result.es }] : [])]);

const layouts: Layouts = {
  answer: {
    sections: (result) => [
      result.sentence,
      [
        `${result.label}: ${result.status}.`,
        result.grounds,
        result.record?.summary,
        result.passedOver,
        result.var !== null && result.reason,
      ]
        .filter(Boolean)
        .join(" "),
      facts(pick(result, "model", "window", "asOf", "horizon", "step", "unit", "baseCurrency")),
      result.plan.note ?? "",
      ...result.notes,
    ],
    csv: (result) =>
      gridOf([
        pick(
          result,
          "model",
          "status",
          "window",
          "asOf",
          "horizon",
          "unit",
          "confidence",
          "var",
          "varAmount",
          "esConfidence",
          "es",
          "esAmount",
        ),
      ]),
  },
  chooseHeadline: { sections: (result) => [result.sentence, result.grounds] },
  convertWeights: { sections: (result) => [facts(pick(result, "units", "value")), weights(result)], csv: weights },
  risk: {
    sections: ({ rows, stressed, notes = [], portfolio: _, curves: __, ...rest }) => [
      facts(rest),
      ...figures(rows, undefined),
      gridOf(
        unfold(rows, (row) => row.term),
        "Term structure, beside square-root scaling",
      ),
      ...holdings(rows.find((row) => row.lead) ? rows.filter((row) => row.lead) : rows),
      gridOf(rest.intervals, "Bootstrap intervals"),
      facts(stressed, "Stressed period"),
      ...figures(stressed?.rows ?? [], "Stressed figures"),
      ...notes,
    ],
  },
  bookRisk: {
    sections: (result) => bookSections(result, figures(result.rows, undefined)),
  },
  stress: { sections: stressSections, csv: stressGrid },
  readScenarios: { sections: ({ scenarios }) => [gridOf(scenarios)], csv: ({ scenarios }) => gridOf(scenarios) },
  whatIf: { sections: ({ rows, cost }) => [facts({ cost }), ...figures(rows, undefined)] },
  explainChange: {
    sections: (result) => [
      result.sentence,
      facts(pick(result, "model", "unit", "since", "asOf")),
      bridges(result),
      gridOf(result.trades, "Changes in what is held"),
    ],
    csv: bridges,
  },
  backtest: {
    sections: (result) => [
      ...(result.recommended ?? []).map(
        ({ confidence, model, reason, record }) => `At ${confidence}: ${model}. ${reason} ${record}`,
      ),
      facts({ ...pick(result.plan, "window", "days", "refitEvery", "note"), ...period(result.forecasts) }),
      ...verdicts(result),
      ...result.notes,
    ],
  },
  assess: {
    sections: (result) => [
      facts(period(result.forecasts)),
      ...verdicts(result),
      ...result.rows.map((row) => row.summary),
    ],
  },
  describe: {
    sections({ rows, portfolio, correlations }) {
      const all = portfolio ? [...rows, portfolio] : rows;
      const stretches = unfold(all, (row) => row.worstStretch && [omit(row.worstStretch, "index")]);
      return [
        gridOf(all.map((row) => omit(row, "tests", "worstStretch"))),
        gridOf(
          all.map(({ series, tests }) => ({ series, ...pValues(tests) })),
          "Tests, p-values",
        ),
        matrix(
          rows.map((row) => row.series),
          correlations,
        ),
        gridOf(stretches, "Worst stretch"),
        gridOf(rows.length === 1 ? rows[0]?.worstDays : [], "Worst days"),
      ];
    },
  },
  fit: {
    sections: (result) => [
      facts(
        pick(result, "model", "label", "observations", "asOf", "step", "unit", "logLikelihood", "aic", "bic", "reason"),
      ),
      parameters(result),
      ...(result.portfolio?.assets ?? []).slice(0, mostCorrelated).map((asset) => parameters(asset, asset.series)),
      matrix(result.portfolio?.assets.map((asset) => asset.series) ?? [], result.portfolio?.correlations),
      gridOf(result.rows),
      gridOf(
        Object.entries(result.tests ?? {}).map(([test, one]) => ({ test, ...omit(one, "rejected", "statistic") })),
        "Tests of the residuals",
      ),
      gridOf(
        result.likelihoodRatios.map((ratio) => omit(ratio, "rejected")),
        "Likelihood ratios",
      ),
      facts(result.performance, "Performance"),
      gridOf(result.comparison, "Comparison"),
    ],
    csv: (result) => parameters(result),
  },
  optimize: {
    sections: (result) => [
      facts(pick(result, "observations", "asOf", "step", "unit", "model", "label", "confidence", "reason")),
      weights(result),
      gridOf(
        Object.entries({ least: result, ...(result.current && { current: result.current }) }).map(([name, risk]) => ({
          risk: name,
          ...pick(risk, "var", "es", ...(risk.varAmount === null ? [] : ["varAmount", "esAmount"])),
        })),
      ),
    ],
    csv: weights,
  },
  read: {
    sections: ({ dates, series, notes, skipped }) => [
      gridOf(series.map((column) => extent(column, dates))),
      ...notesByFile(notes),
      gridOf(
        skipped.map((row) => omit(row, "text")),
        "Skipped rows",
      ),
    ],
    csv({ dates, series }) {
      const cells = (t: number) => [...(dates ? [dates[t]] : []), ...series.map(({ values }) => values[t])];
      const header = [...(dates ? ["date"] : []), ...series.map(({ name }) => name)];
      return { header, rows: Array.from(series[0]?.values ?? [], (_, t) => cells(t)) };
    },
  },
  readBook: {
    sections: (result) => [
      `${result.summary}.`,
      facts(pick(result, "asOf", "baseCurrency", "fxRates")),
      gridOf(result.book),
      ...notesByFile(result.notes),
    ],
    csv: ({ book }) => gridOf(book),
  },
  readWeights: {
    sections: (result) => [facts(pick(result, "units")), weights(result), ...notesByFile(result.notes)],
    csv: weights,
  },
  models: {
    sections: (result) =>
      (["series", "portfolio", "book"] as const).map((subject) => ({
        title: `Models of a ${subject}`,
        rows: result[subject].map((model) => [model.name, `${model.summary}${model.default ? " (default)" : ""}`]),
      })),
    csv: (result) =>
      gridOf(
        (["series", "portfolio", "book"] as const).flatMap((subject) =>
          result[subject].map((model) => ({ subject, ...model })),
        ),
      ),
  },
  evaluate: {
    sections: ({ rows, moments, performance }) => [
      gridOf(rows),
      facts(moments, "Moments"),
      facts(performance, "Performance"),
      gridOf(performance.partialMoments, "Partial moments"),
    ],
  },
};

function layoutOf(operation: string): Layout<object> {
  return (layouts[operation as keyof Layouts] ?? {}) as Layout<object>;
}

export function sectionsOf(operation: string, result: object): Section[] {
  return (layoutOf(operation).sections ?? gridsOf)(omit(result, "warnings", "run"));
}

export function mainGrid(operation: string, result: { rows?: object[] }): Grid {
  return layoutOf(operation).csv?.(result) ?? gridOf(result.rows ?? [omit(result, "warnings", "run")]);
}

/** The rows less their empty columns, and under them the reason for each missing figure. */
function figures(rows: { model: string; reason?: string }[], title: string | undefined): Section[] {
  const amounts = rows.some((row) => Reflect.get(row, "varAmount") != null) ? [] : ["varAmount", "esAmount"];
  const reasons = rows.flatMap(({ model, reason }) => (reason ? [`${model}: ${reason}`] : []));
  return [
    gridOf(
      rows.map((row) => omit(row, "label", "reason", "diversification", ...amounts)),
      title,
    ),
    ...new Set(reasons),
  ];
}

function holdings(rows: api.RiskRow[]): Section[] {
  return [
    gridOf(
      unfold(rows, (row) => row.contributions),
      "Contributions",
    ),
    gridOf(
      unfold(rows, (row) => row.standAlone),
      "Each holding alone",
    ),
    gridOf(
      unfold(rows, (row) => row.diversification && [row.diversification]),
      "Diversification benefit",
    ),
  ];
}

function verdicts({ rows, regulatory }: Pick<api.BacktestResult, "rows" | "regulatory">): Section[] {
  const ranked = rows.toSorted(
    (a, b) => a.confidence - b.confidence || (a.place ?? rows.length) - (b.place ?? rows.length),
  );
  const troubles = (["failed", "missing"] as const).filter((name) => rows.some((row) => row[name] > 0));
  const record = (row: api.BacktestRow) => ({
    ...pick(
      row,
      "model",
      "confidence",
      "place",
      "days",
      "exceptions",
      "expected",
      "zone",
      "verdict",
      "esVerdict",
      ...troubles,
    ),
    ...pick(row.losses, "fz0"),
  });
  const shown = ["kupiec", "independence", "conditionalCoverage", "dynamicQuantile", "z2", "dieboldMariano"];
  return [
    gridOf(ranked.map(record)),
    gridOf(
      ranked.map((row) => ({ ...pick(row, "model", "confidence"), ...pick(pValues(row.tests), ...shown) })),
      "Tests, p-values",
    ),
    gridOf(regulatory, "Regulatory light, at 99%"),
    ...new Set(rows.flatMap(({ model, reason }) => (reason ? [`${model}: ${reason}`] : []))),
  ];
}

function period({ dates }: api.BacktestForecasts) {
  return { from: dates?.[0], to: dates?.at(-1) };
}

function pValues(tests: object): object {
  return Object.fromEntries(
    Object.entries(tests).map(([name, test]: [string, { p: number | null }]) => [name, test.p]),
  );
}

function matrix(names: string[], rows: Float64Array[] = []): Grid {
  const shown = rows.length > 1 && rows.length <= mostCorrelated ? rows : [];
  return { title: "Correlations", header: ["", ...names], rows: shown.map((row, i) => [names[i], ...row]) };
}

function parameters(fit: Pick<api.FitResult, "params" | "stdErrors"> & Partial<api.FitResult>, title?: string): Grid {
  const row = ([parameter, estimate]: [string, number]) => ({
    parameter,
    estimate,
    stdError: fit.stdErrors[parameter],
    robustError: fit.robustErrors?.[parameter],
  });
  return { ...gridOf(Object.entries(fit.params).map(row), title), mixedScales: true };
}

function weights(result: { weights: Record<string, number> }): Grid {
  return { header: ["series", "weight"], rows: Object.entries(result.weights) };
}

function extent({ name, kind, values }: api.Series, dates?: string[]) {
  const isValue = (value: number) => !Number.isNaN(value);
  const [first, last] = [values.findIndex(isValue), values.findLastIndex(isValue)];
  const count = values.filter(isValue).length;
  return {
    series: name,
    kind,
    values: count,
    from: dates?.[first],
    to: dates?.[last],
    first: values[first],
    last: values[last],
  };
}

/** One paragraph for each file. */
export function notesByFile(notes: api.ReadNote[]): string[] {
  return [...new Set(notes.map(({ file }) => file))].map((file) => {
    const messages = notes.filter((note) => note.file === file).map(({ message }) => message);
    return (file ? [`${file}:`, ...messages] : messages).join(" ");
  });
}
