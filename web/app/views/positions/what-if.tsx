import { batch } from "@preact/signals";
import { useContext, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Position, WhatIfRequest, WhatIfResult } from "tailgauge";
import {
  Button,
  EditableGrid,
  format,
  NumberField,
  Outcome,
  Panel,
  Paper,
  SelectField,
  Stat,
  Stats,
  useApp,
  useRun,
  useViewData,
  Warnings,
} from "../../kit";
import { signed } from "../options/shown";
import { useBook, useSeriesNames } from "../options/use-book";
import { positionColumns } from "./columns";
import { useBlank } from "./list";

/** All that makes two rows the same holding. */
const termsOf = (row: Position) =>
  JSON.stringify(
    Object.entries(row)
      .filter(([key, value]) => key !== "quantity" && value !== undefined)
      .sort(([a], [b]) => a.localeCompare(b)),
  );

/** The trades on trial. They are saved with the workspace, but are no part of the positions until they are kept. */
export function useTrades() {
  const [{ trades }, update] = useViewData("portfolio", { trades: [] as Position[] });
  const set = (next: Position[]) => update({ trades: next });
  const resize = (held: Position | undefined, quantity: number) => {
    if (held)
      set([
        ...trades.filter((trade) => termsOf(trade) !== termsOf(held)),
        { ...held, quantity: quantity - held.quantity },
      ]);
  };
  return { trades, set, resize };
}

/** A trade with the terms of a position changes its quantity, and takes it off the list at zero. */
function withTrades(book: readonly Position[], trades: readonly Position[]): Position[] {
  const rows = [...book];
  for (const trade of trades) {
    const same = (row: Position) => termsOf(row) === termsOf(trade);
    const [sold, at] = [rows.findIndex((row) => row.quantity === -trade.quantity && same(row)), rows.findIndex(same)];
    if (sold >= 0) rows.splice(sold, 1);
    else if (at < 0) rows.push(trade);
    else rows[at] = { ...trade, quantity: trade.quantity + (rows[at]?.quantity ?? 0) };
  }
  return rows;
}

const labelOf = ({ name, quantity, underlying, type, strike, expiry, currency }: Position) =>
  name ?? [format.brief(quantity ?? 0), underlying ?? currency, strike, type, expiry].filter(Boolean).join(" ");

export function WhatIf({ request }: { request: Omit<WhatIfRequest, "trades"> | undefined }) {
  const names = useSeriesNames();
  const [{ book = [], baseCurrency, portfolio }, update] = useBook();
  const { trades, set, resize } = useTrades();
  const blank = useBlank();
  const [picked, pick] = useState(-1);
  const sized = trades.filter(({ quantity }) => quantity);
  const run = useRun("whatIf", sized.length > 0 && request && { ...request, trades: sized });
  // A trial that starts from a button elsewhere comes into sight.
  const panel = useRef<HTMLDivElement>(null);
  const count = useRef(trades.length);
  useLayoutEffect(() => {
    if (trades.length > count.current) panel.current?.scrollIntoView({ block: "nearest" });
    count.current = trades.length;
  }, [trades.length]);
  if (useContext(Paper) && sized.length === 0) return null;

  const held = book[picked];
  const options = book.flatMap((row, value) =>
    !portfolio || portfolio === "*" || (row.portfolio?.trim() || "(unnamed)") === portfolio
      ? { value, label: labelOf(row) }
      : [],
  );
  const onTrial = held && trades.find((trade) => termsOf(trade) === termsOf(held));
  const end = (kept?: Position[]) =>
    batch(() => {
      if (kept) update({ book: kept });
      set([]);
      pick(-1);
    });
  return (
    <div ref={panel}>
      <Panel title="What if" note="Try a trade. Nothing changes until you keep it.">
        <div class="fields what-if-fields">
          <SelectField
            label="Resize or sell"
            value={held ? picked : -1}
            options={[{ value: -1, label: "Choose a position…" }, ...options]}
            onChange={pick}
          />
          {held && (
            <NumberField
              label="New quantity"
              required
              value={held.quantity + (onTrial?.quantity ?? 0)}
              onChange={(quantity) => resize(held, quantity ?? 0)}
            />
          )}
          <div class="row">
            {held && <Button onClick={() => resize(held, 0)}>Sell it all</Button>}
            <Button icon="plus" onClick={() => set([...trades, blank()])}>
              Try a new position
            </Button>
          </div>
        </div>
        {trades.length > 0 && (
          <EditableGrid
            title="Trades on trial"
            columns={positionColumns({ names, rows: trades, base: baseCurrency })}
            rows={trades}
            onChange={set}
          />
        )}
        {sized.length > 0 && (
          <Outcome run={run} doing="Pricing the trades">
            {(result) => <BeforeAndAfter result={result} />}
          </Outcome>
        )}
        {trades.length > 0 && (
          <div class="row">
            <Button
              kind="primary"
              disabled={!run.fresh || sized.length === 0}
              onClick={() => end(withTrades(book, sized))}
            >
              Keep
            </Button>
            <Button onClick={() => end()}>Drop</Button>
          </div>
        )}
      </Panel>
    </div>
  );
}

function BeforeAndAfter({ result: { rows, cost, warnings } }: { result: WhatIfResult }) {
  const { confidence, esConfidence = confidence } = useApp().settings.value;
  const figure = (measure: "var" | "es", name: string, level: number) => {
    const row = rows.find((each) => each.confidence === level);
    const [before, after] = [row?.[measure] ?? Number.NaN, row?.after?.[measure] ?? Number.NaN];
    const change = `${signed(format.money)(after - before)} (${signed(format.percentTo(1))((after - before) / Math.abs(before))})`;
    return (
      <Stat label={`${name} ${format.level(level)}`} term={measure} note={row?.after?.reason ?? change}>
        <span class="before">{format.money(before)} → </span>
        {format.money(after)}
      </Stat>
    );
  };
  return (
    <div class="stack" data-testid="what-if" aria-live="polite">
      <Stats>
        {figure("var", "VaR", confidence)}
        {figure("es", "ES", esConfidence)}
        <Stat
          label={cost < 0 ? "The trades raise" : "The trades cost"}
          hint="Their value at model prices. The cash that pays for them is not added to the list."
        >
          {format.money(Math.abs(cost))}
        </Stat>
      </Stats>
      <Warnings warnings={warnings.map((warning) => ({ ...warning, models: undefined }))} />
    </div>
  );
}
