import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Position } from "tailgauge";
import { Checkbox, EditableGrid, FileButton, Fold, useApp } from "../../kit";
import { rememberMapping, useBook, useSeriesNames } from "../options/use-book";
import { type Priced, positionColumns, resultColumns, tagsOf } from "./columns";
import { Market, portfoliosOf } from "./market";

interface ListProps {
  title: string;
  priced: Priced;
  actions?: ComponentChildren;
  forOptions?: boolean;
}

/** The one list of positions, which the Portfolio and Options views share. */
export function PositionList({ title, priced, actions, forOptions }: ListProps) {
  const app = useApp();
  const names = useSeriesNames();
  const [book, update] = useBook();
  const [more, setMore] = useState(false);
  const { confidence, esConfidence = confidence } = app.settings.value;
  const reading = app.reading.value;
  const rows = book.book ?? [];
  const problems = priced.run.error?.problems ?? priced.run.fresh?.unmodelled ?? [];
  const troubled = new Set(problems.flatMap(({ positions }) => positions.map(({ line }) => line - 1)));
  const blank = useBlank();
  const stillThere = (edited: readonly Position[]) =>
    ["*", ...portfoliosOf(edited)].find((name) => name === book.portfolio);
  const edit = (edited: Position[]) => {
    const lacking = problems.find(({ kind }) => kind === "no-history")?.positions ?? [];
    for (const { line, series } of edited.length === rows.length ? lacking : []) {
      const [was, now = ""] = [rows[line - 1]?.underlying, edited[line - 1]?.underlying];
      if (was && was === series && names.includes(now)) rememberMapping(app, was, now);
    }
    update({ book: edited, portfolio: stillThere(edited) });
  };
  const addTag = (input: HTMLInputElement) => {
    const [tag, [first, ...rest]] = [input.value.trim(), rows];
    if (tag && first && !tagsOf(rows).includes(tag))
      update({ book: [{ ...first, tags: { ...first.tags, [tag]: "" } }, ...rest] });
    input.value = "";
  };
  return (
    <EditableGrid
      title={title}
      actions={actions}
      note={reading && `As read: ${reading.summary}.`}
      columns={positionColumns({
        names,
        rows,
        more,
        forOptions,
        base: book.baseCurrency,
        results: resultColumns(priced, esConfidence),
      })}
      rows={rows}
      flagged={(place) => troubled.has(place)}
      onChange={edit}
      blank={blank}
      onPasteTable={(content) => app.files.add([{ name: "pasted-book.txt", content }])}
      pageSize={10}
      tools={
        <>
          <FileButton onFiles={app.files.add}>Open positions or prices</FileButton>
          <Checkbox checked={more} onChange={setMore}>
            More columns
          </Checkbox>
          {more && (
            <input
              class="input new-tag"
              autocomplete="off"
              aria-label="Add a tag"
              placeholder="Add a tag, such as sector"
              onChange={({ currentTarget }) => addTag(currentTarget)}
            />
          )}
        </>
      }
    >
      <Market positions={rows} />
      {reading && (
        <Fold title="How the file was read">
          {reading.notes.map((note) => (
            <p key={note} class="note">
              {note}
            </p>
          ))}
        </Fold>
      )}
    </EditableGrid>
  );
}

/** Makes a new row, in the portfolio that is shown. */
export function useBlank(): () => Position {
  const [{ book = [], portfolio: chosen }] = useBook();
  const [first] = useSeriesNames();
  return () => {
    const { underlying = first, currency } = book.findLast((row) => row.underlying) ?? {};
    const portfolio = chosen && chosen !== "*" ? chosen : book.at(-1)?.portfolio;
    return { portfolio, underlying, type: "stock", quantity: 0, currency };
  };
}
