import type { LawInfo, LawParameter, LawSpec } from "tailgauge";

/** The calculator's values by parameter, with the law's type. Each law keeps its own while another is shown. */
export type Values = Record<string, string | number | number[]> & { type: string };

export const placing: LawParameter[] = [
  {
    name: "location",
    label: "Location",
    hint: "Shifts the law: the expected profit, for a law with mean zero.",
    slider: [-3, 3, 0.05],
    example: [0],
  },
  {
    name: "scale",
    label: "Scale",
    hint: "Stretches the law: the volatility, for a law with unit variance.",
    slider: [0.05, 5, 0.05],
    example: [1],
  },
];

/** Whether a parameter is repeated for each term of a sum. */
export const isList = ({ example }: LawParameter) => example.length > 1;

export function initialValues(laws: readonly LawInfo[]): Values {
  const all = [...placing, ...laws.flatMap(({ parameters = [] }) => parameters)];
  return {
    ...Object.fromEntries(all.map((p) => [p.name, isList(p) ? p.example : (p.example[0] ?? 0)])),
    type: "gram-charlier",
  };
}

/** The chosen law with only its own parameters. */
export function specOf({ parameters = [] }: Partial<LawInfo>, values: Values): LawSpec {
  const given = (list: LawParameter[]) => Object.fromEntries(list.map(({ name }) => [name, values[name]]));
  const params = given(parameters.filter((p) => !isList(p) && !(p.rare && values[p.name] === 0))) as Record<
    string,
    number
  >;
  return {
    type: values.type,
    ...given([...placing, ...parameters.filter(isList)]),
    ...(Object.keys(params).length > 0 && { params }),
  };
}
