import "./positions.css";
import type { ComponentChildren } from "preact";
import type { Position, Problem } from "tailgauge";
import {
  Button,
  FileButton,
  Icon,
  inPageWords,
  NumberField,
  Outcome,
  Panel,
  type Run,
  SelectField,
  useApp,
  usePages,
  Warnings,
} from "../../kit";
import type { ResultOf } from "../../state/runs";
import { rememberMapping, useBook, useSeriesNames } from "../options/use-book";

/** A book's figures or, while positions cannot be modelled, the checklist of what they lack. */
export function BookOutcome<Op extends "bookRisk" | "stress">({
  run,
  children,
}: {
  run: Run<Op>;
  children: (result: ResultOf<Op>) => ComponentChildren;
}) {
  const { error, fresh } = run;
  return (
    <>
      <ReadingWarnings />
      {error?.problems ? (
        <Checklist problems={error.problems} canLeaveOut={Boolean(error.fix)} />
      ) : (
        <Outcome run={run} doing="Repricing the positions">
          {children}
        </Outcome>
      )}
      {fresh?.unmodelled && <Checklist problems={fresh.unmodelled} leftOut />}
    </>
  );
}

/** What the positions' file left unexplained stands over every figure, until the user has looked into it. */
function ReadingWarnings() {
  const { reading } = useApp();
  if (!reading.value?.warnings.length) return null;
  const settle = () => {
    reading.value = reading.value && { ...reading.value, warnings: [] };
  };
  return (
    <div class="stack tight">
      <Warnings warnings={reading.value.warnings} />
      <div class="row">
        <Button onClick={settle}>I have checked the positions</Button>
      </div>
    </div>
  );
}

function Checklist({
  problems,
  canLeaveOut,
  leftOut,
}: {
  problems: Problem[];
  canLeaveOut?: boolean;
  leftOut?: boolean;
}) {
  const [, update] = useBook();
  const remedies = { "no-history": NoHistory, "no-rate": NoRate, "no-curve": NoCurve };
  return (
    <Panel
      title={leftOut ? "Left out of the figures" : "What is missing"}
      note={!leftOut && "Nothing is guessed: the figures wait until each is settled or left out."}
    >
      <ul class="checklist">
        {problems.map((problem) => {
          const Remedy = remedies[problem.kind as keyof typeof remedies] ?? BadTerms;
          return (
            <li key={`${problem.kind} ${problem.currency}`}>
              <Icon name="warning" />
              <div class="stack tight">
                <strong>{problem.summary}</strong>
                <Remedy problem={problem} />
              </div>
            </li>
          );
        })}
      </ul>
      <div class="row">
        {canLeaveOut && <Button onClick={() => update({ unmodelled: "exclude" })}>Leave these out</Button>}
        {leftOut && <Button onClick={() => update({ unmodelled: undefined })}>Stop leaving them out</Button>}
      </div>
    </Panel>
  );
}

const choose = { value: "", label: "Choose…" };

function NoHistory({ problem }: { problem: Problem }) {
  const app = useApp();
  const names = useSeriesNames();
  const [{ book = [] }, update] = useBook();
  const distinct = [...new Map(problem.positions.map((item) => [item.series ?? item.line, item])).values()];
  const { start, end, pager } = usePages(distinct.length, 5, "missing histories");
  return (
    <>
      {distinct.slice(start, end).map(({ series, label, line, nearest, doubtful, message }) => {
        const field =
          (["proxy", "underlying", "volSeries", "spreadSeries"] as const).find(
            (key) => book[line - 1]?.[key] === series,
          ) ?? "underlying";
        const change = (patch: (row: Position) => Partial<Position>) =>
          update({
            book: book.map((row, i) =>
              (series ? row[field] === series : i === line - 1) ? { ...row, ...patch(row) } : row,
            ),
          });
        const map = (name: string) => {
          if (series && field === "underlying") rememberMapping(app, series, name);
          change(() => ({ [field]: name }));
        };
        const options = [choose, ...new Set([nearest ?? [], names].flat())];
        return (
          <div key={line} class="fields checklist-row">
            <SelectField
              label={`History for ${series ?? label}`}
              hint="Choose a series only if it is the same asset under another name."
              note={doubtful && message}
              value=""
              options={options}
              onChange={map}
            />
            {field === "underlying" && series && (
              <SelectField
                label={`Or a proxy for ${series}`}
                hint="It then moves one for one with the proxy, and its own specific risk is left out. It needs a price."
                value=""
                options={[choose, ...names]}
                onChange={(proxy) => change(() => ({ proxy }))}
              />
            )}
          </div>
        );
      })}
      {pager}
      <div class="row">
        <FileButton onFiles={app.files.add}>Add price files</FileButton>
      </div>
    </>
  );
}

function NoRate({ problem: { currency = "" } }: { problem: Problem }) {
  const app = useApp();
  const [{ fx, fxRates, baseCurrency = "" }, update] = useBook();
  const quotes = useSeriesNames().flatMap((series) => [
    { series, pair: currency + baseCurrency, label: `${series}, as ${baseCurrency} per ${currency}` },
    { series, pair: baseCurrency + currency, label: `${series}, as ${currency} per ${baseCurrency}` },
  ]);
  const use = (label: string) => {
    const quote = quotes.find((each) => each.label === label);
    if (quote) update({ fx: { ...fx, [quote.series]: quote.pair } });
  };
  return (
    <>
      <div class="fields checklist-row">
        <SelectField
          label={`A loaded series for ${currency}`}
          value=""
          options={[choose, ...quotes.map(({ label }) => label)]}
          onChange={use}
        />
        <NumberField
          label={`Or a fixed rate, ${baseCurrency} per ${currency}`}
          hint="A fixed rate gives the value, and leaves the currency’s risk out."
          min={0}
          onLeave
          value={undefined}
          onChange={(rate) => rate && update({ fxRates: { ...fxRates, [currency]: rate } })}
        />
      </div>
      <div class="row">
        <FileButton onFiles={app.files.add}>Add its history</FileButton>
      </div>
    </>
  );
}

function NoCurve() {
  return (
    <>
      <p class="note">
        Yields with names such as DGS10 or y10 are found by themselves. Name others under “Exchange rates and yield
        curves”, below the list.
      </p>
      <div class="row">
        <FileButton onFiles={useApp().files.add}>Add yields</FileButton>
      </div>
    </>
  );
}

function BadTerms({ problem: { positions } }: { problem: Problem }) {
  const { start, end, pager } = usePages(positions.length, 5, "terms to correct");
  return (
    <>
      {positions.slice(start, end).map((item) => (
        <p key={item.line}>{inPageWords(item)}</p>
      ))}
      {pager}
    </>
  );
}
