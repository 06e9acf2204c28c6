import type { LawSpec } from "tailgauge";

export type Scalar = "location" | "scale" | "nu" | "skew" | "a" | `d${2 | 3 | 4 | 5 | 6 | 7 | 8}`;
export type List = "excessKurtoses" | "weights" | "b" | "lambda";

/** The calculator's values. Each law keeps its own while another is shown. */
export type Values = Required<Pick<LawSpec, "type" | Scalar | List>>;

export const initialValues: Values = {
  type: "gram-charlier",
  location: 0,
  scale: 1,
  nu: 5,
  skew: 0.85,
  d2: 0,
  d3: -0.05,
  d4: 0.05,
  d5: 0,
  d6: 0,
  d7: 0,
  d8: 0,
  excessKurtoses: [2, 2],
  weights: [1, 1],
  a: 0,
  b: [1, 0.5],
  lambda: [-0.2, 0.1],
};

/** A parameter's slider. Typed values may lie beyond its ends. */
export interface Slider<Name> {
  name: Name;
  label: string;
  hint: string;
  min: number;
  max: number;
  step: number;
}

export interface Law {
  label: string;
  summary: string;
  sliders?: Slider<Scalar>[];
  /** Folded away. */
  rare?: Slider<Scalar>[];
  /** Repeated for each term of a sum. */
  terms?: Slider<List>[];
}

const slider = <Name extends Scalar | List>(
  name: Name,
  label: string,
  [min, max, step]: [number, number, number],
  hint: string,
): Slider<Name> => ({ name, label, hint, min, max, step });

export const placing = [
  slider("location", "Location", [-3, 3, 0.05], "Shifts the law: the expected profit, for a law with mean zero."),
  slider("scale", "Scale", [0.05, 5, 0.05], "Stretches the law: the volatility, for a law with unit variance."),
];

const nu = slider("nu", "Degrees of freedom, nu", [2.1, 30, 0.1], "The lower, the fatter the tails.");
const finer = "A finer bend. The highest term must be even and positive.";

const normal: Law = { label: "Normal", summary: "The bell curve." };

export const laws = new Map<string, Law>([
  ["normal", normal],
  ["student-t", { label: "Student t", summary: "Symmetric, with fat tails and unit variance.", sliders: [nu] }],
  [
    "skew-t",
    {
      label: "Skewed t",
      summary: "Fernández and Steel’s law, with zero mean and unit variance.",
      sliders: [nu, slider("skew", "Skew", [0.4, 2.5, 0.01], "1 is symmetric; less leans toward losses.")],
    },
  ],
  [
    "gram-charlier",
    {
      label: "Gram-Charlier",
      summary: "A bell curve bent by Hermite polynomials.",
      sliders: [
        slider("d3", "Skewness term, d3", [-0.2, 0.2, 0.002], "The skewness divided by 6."),
        slider("d4", "Kurtosis term, d4", [0, 0.2, 0.002], "The excess kurtosis divided by 24."),
      ],
      rare: [
        slider("d2", "d2", [-0.3, 0.5, 0.005], "Bends the spread: the variance is 1 + 2 × d2."),
        slider("d5", "d5", [-0.02, 0.02, 0.0002], finer),
        slider("d6", "d6", [0, 0.03, 0.0002], finer),
        slider("d7", "d7", [-0.002, 0.002, 0.00002], finer),
        slider("d8", "d8", [0, 0.003, 0.00002], finer),
      ],
    },
  ],
  [
    "gc-sum",
    {
      label: "Sum of Gram-Charlier laws",
      summary: "Independent symmetric terms of unit variance, each times its weight.",
      terms: [
        slider("excessKurtoses", "Excess kurtosis", [0, 4, 0.05], "0 for a normal term, and at most 4."),
        slider("weights", "Weight", [-2, 2, 0.05], "How much of the term is held; negative for a short."),
      ],
    },
  ],
  [
    "quadratic",
    {
      label: "Quadratic (delta-gamma)",
      summary: "a + Σ(b × Z + lambda × Z²), in independent standard normal factors Z.",
      sliders: [slider("a", "Constant, a", [-2, 2, 0.05], "The profit if nothing moves, such as time decay.")],
      terms: [
        slider("b", "b", [-2, 2, 0.05], "The profit per deviation of the factor: its delta."),
        slider("lambda", "lambda", [-1, 1, 0.02], "Half the factor’s gamma. Negative for sold options."),
      ],
    },
  ],
]);

export const lawOf = (type: string) => laws.get(type) ?? normal;

/** The chosen law, with only its own parameters, and of those only the ones that are not zero by default. */
export function specOf(values: Values): LawSpec {
  const { sliders = [], rare = [], terms = [] } = lawOf(values.type);
  const fields = [...sliders, ...rare, ...terms, ...placing]
    .map(({ name }) => [name, values[name]] as const)
    .filter(([name, value]) => value !== 0 || ["scale", "nu", "skew"].includes(name));
  return { type: values.type, ...Object.fromEntries(fields) };
}
