import type { BacktestRequest } from "tailgauge";
import type { App } from "../state/app";
import { useApp } from "../state/context";
import { pick } from "../state/settings";
import type { Subject } from "../state/workspace";
import { useRun } from "./use-run";

/** The seconds that the unasked backtest may take on one worker. */
const budgetSeconds = 5;

function unaskedRequest(app: App, subject: Subject): BacktestRequest | undefined {
  if (!app.ready(subject) || !app.models.value.loaded) return undefined;
  const request = subject === "book" ? app.bookRequest() : app.riskRequest(subject);
  // A record depends on the side of a position and not on its size, so a new amount need not run it again.
  const sides = Object.entries(request)
    .filter(([name]) => name === "value" || name === "dv01")
    .map(([name, size]) => [name, Number(size) < 0 ? -1 : undefined]);
  const extent = pick(app.settings.value, "window", "days", "refitEvery");
  return { ...request, ...Object.fromEntries(sides), ...extent, budget: budgetSeconds };
}

/**
 * The window that the backtest judges, as a request field to spread; undefined until it is known.
 * Every figure for tomorrow is fitted to it, so that the views agree with each other and with the record shown.
 */
export function useWindow(subject: Subject): { last?: number } | undefined {
  const app = useApp();
  const plan = useRun("planBacktest", unaskedRequest(app, subject));
  if (plan.fresh?.fullDays) return { last: plan.fresh.window };
  // With no backtest to match, all the history counts. If planning failed, the caller's own request will say why.
  return plan.fresh || plan.error ? { last: app.settings.value.window } : undefined;
}

/** The backtest that runs unasked, or the full one once the user asks. Every caller shares the same run. */
export function useBacktest(subject: Subject, { partial = false } = {}) {
  const app = useApp();
  const unasked = unaskedRequest(app, subject);
  const plan = useRun("planBacktest", unasked);
  // The wish for a full run lapses with the next change of settings, which would otherwise take as long.
  const identity = plan.fresh && JSON.stringify(plan.fresh.run);
  const full = identity !== undefined && app.fullBacktest.value === identity;
  const request = full ? { ...unasked, budget: undefined, window: plan.fresh?.window } : unasked;
  const run = useRun("backtest", Boolean(full ? plan.fresh?.fullDays : plan.fresh?.days) && request, { partial });
  const setFull = (on: boolean) => {
    app.fullBacktest.value = on ? identity : undefined;
  };
  return { plan, run, request, full, setFull };
}
