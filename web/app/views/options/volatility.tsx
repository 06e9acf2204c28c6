import type { Position } from "tailgauge";
import { Button, Notice } from "../../kit";
import { isOption } from "../../state/workspace";
import { useBook, useSeriesNames } from "./use-book";

const volatilityIndex =
  /(?<![a-z])(vix|vx[a-z]{1,4}|rvx|ovx|gvz|evz|vstoxx|v2t?x|vdax|vftse|vhsi|vsmi|implied|iv)(?![a-z])|vixcls/i;

/** An index is for 30 days unless its name says otherwise, as VIX9D and VIX3M do. */
function tenorOf(name: string): number {
  const [, count, unit = "d"] = /(\d+)([dmy])\b/i.exec(name) ?? [];
  return count ? Number(count) * ({ d: 1, m: 31, y: 365 }[unit.toLowerCase()] ?? 1) : 30;
}

const lacks = (row: Position) => isOption(row) && !row.volSeries;

const mostOffers = 4;

/** Offers the volatility indices among the data to the options that have none. */
export function VolatilityOffer() {
  const [{ book = [] }, update] = useBook();
  const indices = useSeriesNames().filter(
    (name) => volatilityIndex.test(name) && !book.some(({ underlying }) => underlying === name),
  );
  const bare = [...new Set(book.filter(lacks).flatMap(({ underlying }) => underlying ?? []))];
  if (indices.length === 0 || bare.length === 0) return null;
  const use = (volSeries: string, underlying: string) =>
    update({
      book: book.map((row) =>
        lacks(row) && row.underlying === underlying ? { ...row, volSeries, volDays: tenorOf(volSeries) } : row,
      ),
    });
  return (
    <Notice tone="accent">
      <p>
        The data has a volatility index. If it belongs to an option’s underlying, its history is better than an
        assumption.
      </p>
      {bare.slice(0, mostOffers).map((underlying) => (
        <div key={underlying} class="row remedies">
          {indices.slice(0, mostOffers).map((name) => (
            <Button key={name} onClick={() => use(name, underlying)}>{`Use ${name} for ${underlying}`}</Button>
          ))}
        </div>
      ))}
    </Notice>
  );
}
