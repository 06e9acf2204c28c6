import type { BacktestRequest } from "tailgauge";
import type { App } from "../state/app";
import { useApp } from "../state/context";
import { pick } from "../state/settings";
import type { Subject } from "../state/workspace";
import { useRun } from "./use-run";

function unaskedRequest(app: App, subject: Subject): BacktestRequest | undefined {
  if (!app.ready(subject) || !app.models.value.loaded) return undefined;
  const request = subject === "book" ? { ...app.bookRequest(), hold: "exposures" } : app.riskRequest(subject);
  // A record depends on the side of a position and not on its size, so a new amount need not run it again.
  const sides = Object.entries(request)
    .filter(([name]) => name === "value" || name === "dv01")
    .map(([name, size]) => [name, Number(size) < 0 ? -1 : undefined]);
  const extent = pick(app.settings.value, "window", "days", "refitEvery");
  return { ...request, ...Object.fromEntries(sides), ...extent, preset: "answer" };
}

/**
 * The window that the backtest judges, as a request field to spread; undefined until it is known.
 * Every figure for tomorrow is fitted to it, so that the views agree with each other and with the record shown.
 */
export function useWindow(subject: Subject): { last?: number } | undefined {
  const app = useApp();
  const plan = useRun("planBacktest", unaskedRequest(app, subject));
  // If planning failed, the caller's own request will say why.
  if (plan.error) return { last: app.settings.value.window };
  return plan.fresh && { last: plan.fresh.last };
}

/** The backtest that runs unasked, or the full one once the user asks. Every caller shares the same run. */
export function useBacktest(subject: Subject, { partial = false } = {}) {
  const app = useApp();
  const unasked = unaskedRequest(app, subject);
  const plan = useRun("planBacktest", unasked);
  // The wish for a full run lapses with the next change of settings, which would otherwise take as long.
  const identity = plan.fresh && JSON.stringify(plan.fresh.run);
  const full = identity !== undefined && app.fullBacktest.value === identity;
  const request = full ? { ...unasked, preset: undefined, window: plan.fresh?.window } : unasked;
  const run = useRun("backtest", Boolean(full ? plan.fresh?.fullDays : plan.fresh?.days) && request, { partial });
  const setFull = (on: boolean) => {
    app.fullBacktest.value = on ? identity : undefined;
  };
  return { plan, run, request, full, setFull };
}
