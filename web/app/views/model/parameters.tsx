import type { AssetFit, FitRequest, FitResult } from "tailgauge";
import { type Column, format, recursionOf, Table } from "../../kit";

/** What each parameter does, in the order that they are shown. */
const meanings = new Map([
  ["mu", "The average change"],
  ["phi", "How much of the last change carries over"],
  ["theta", "How much of the last surprise carries over"],
  ["omega", "The variance’s base level"],
  ["alpha", "How strongly a surprise raises the variance"],
  ["gamma", "How much more a loss raises it than a gain"],
  ["beta", "How much of the last variance remains"],
  ["delta", "The power of the volatility that is modelled: 2 is the variance"],
  ["rho", "The correlation"],
  ["dccAlpha", "How strongly a joint move shifts the correlations"],
  ["dccBeta", "How much of the last correlations remains"],
  ["nu", "Degrees of freedom: the lower, the fatter the tails"],
  ["skew", "Lopsidedness: 1 is symmetric, less leans toward losses"],
  ["xi", "The tail’s shape: the higher, the heavier; 0 is exponential"],
  ["scale", "The spread of the losses beyond the threshold"],
  ["threshold", "The residual loss at which the tail begins"],
  ["skewness", "The residuals’ skewness"],
  ["kurtosis", "The residuals’ kurtosis"],
  ["d2", "Hermite term 2, which bends the spread"],
  ["d3", "Hermite term 3, which bends the skewness"],
  ["d4", "Hermite term 4, which bends the kurtosis"],
  ...[5, 6, 7, 8].map((order) => [`d${order}`, `Hermite term ${order}, a finer bend`] as const),
]);

const underRecursion: Record<string, Record<string, string>> = {
  egarch: {
    omega: "The log variance’s base level",
    alpha: "The effect of a surprise’s sign: below 0, losses count more",
    gamma: "The effect of a surprise’s size",
    beta: "How much of the last log variance remains",
  },
  aparch: {
    omega: "The base level of the volatility’s power",
    alpha: "How strongly a surprise raises that power",
    gamma: "The lean toward losses: 0 is none, and at 1 only they count",
    beta: "How much of the last power remains",
  },
};

function meaningsIn(fit: FitResult, names: string[]): (name: string) => string | undefined {
  const own = underRecursion[recursionOf(fit.model, names, (fit.run.request as FitRequest).volatility)];
  return (name) => own?.[name] ?? meanings.get(name);
}

const inOrder = (names: string[]) =>
  [...new Set([...meanings.keys(), ...names])].filter((name) => names.includes(name));

export function Parameters({ fit }: { fit: FitResult }) {
  const names = inOrder(Object.keys(fit.params));
  if (names.length === 0) return null;
  const meaningOf = meaningsIn(fit, names);
  const reason = () => fit.reason;
  const errors: Column<string>[] = [
    { title: "Standard error", term: "standardError", value: (name) => fit.stdErrors[name], reason },
    {
      title: "Robust error",
      hint: "Bollerslev and Wooldridge’s standard error, which holds even if the model’s law is wrong.",
      value: (name) => fit.robustErrors[name],
      reason,
    },
  ];
  return (
    <Table
      title="Parameters"
      note={fit.reason}
      rows={names}
      columns={[
        { title: "Parameter", value: (name) => name },
        { title: "Estimate", value: (name) => fit.params[name] },
        ...errors
          .filter(({ value }) => names.some((name) => value(name) !== undefined))
          .map((column) => ({ ...column, format: format.significant(3) })),
        { title: "Meaning", value: (name) => meaningOf(name) ?? "", prose: true },
      ]}
    />
  );
}

export function AssetParameters({ fit, assets }: { fit: FitResult; assets: readonly AssetFit[] }) {
  const names = inOrder(assets.flatMap((asset) => Object.keys(asset.params)));
  const meaningOf = meaningsIn(fit, names);
  const columnsOf = (name: string): Column<AssetFit>[] => {
    const estimate = { title: name, hint: meaningOf(name), value: (asset: AssetFit) => asset.params[name] };
    const error = {
      title: `${name} error`,
      format: format.significant(3),
      value: (asset: AssetFit) => asset.stdErrors[name],
    };
    return assets.some((asset) => name in asset.stdErrors) ? [estimate, error] : [estimate];
  };
  return (
    <Table
      title="Parameters of each holding"
      rows={assets}
      sortable
      columns={[{ title: "Series", value: (asset) => asset.series }, ...names.flatMap(columnsOf)]}
    />
  );
}
