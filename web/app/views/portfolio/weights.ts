import { useState } from "preact/hooks";
import { useApp } from "../../kit";
import { type Problem, problemOf } from "../../state/runs";
import type { Portfolio } from "../../state/workspace";

type Weights = Portfolio["weights"];

export const totalOf = (weights: Weights) => Object.values(weights).reduce((sum, weight) => sum + weight, 0);

export const heldIn = ({ weights }: Portfolio) => Object.keys(weights).filter((name) => weights[name] !== 0);

export const carriesValue = (units?: string) => units === "money" || units === "shares";

/** Has the engine write the portfolio, or a mix at its value, in some units. An edit made meanwhile wins. */
export function useConversion() {
  const app = useApp();
  const [failed, setFailed] = useState<{ of: Portfolio; error: Problem }>();
  async function convert(
    into: string | undefined,
    mix: Weights | undefined,
    use: (next: Portfolio, value?: number) => void,
  ) {
    const from = app.portfolio.peek();
    try {
      const request = { ...app.history(), ...app.holding("portfolio"), into, mix };
      const { weights, value } = await (await app.engine()).convertWeights(request);
      const inOrder = [...new Set([...Object.keys(from.weights), ...Object.keys(mix ?? {})])].filter((name) =>
        Object.hasOwn(weights, name),
      );
      const next = { weights: Object.fromEntries(inOrder.map((name) => [name, weights[name] ?? 0])), units: into };
      if (app.portfolio.peek() === from) use(next, value);
    } catch (cause) {
      setFailed({ of: from, error: problemOf(cause) });
    }
  }
  return { convert, error: failed?.of === app.portfolio.value ? failed.error : undefined };
}
