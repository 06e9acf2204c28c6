import { Fold, format, NumberField } from "../../kit";
import { useBook } from "./use-book";

/** Today's prices, for the underlyings whose history or stock row does not give them. */
export function Spots({ underlyings }: { underlyings: readonly string[] }) {
  const [{ spots = {} }, update] = useBook();
  const given = new Map(Object.entries(spots));
  const set = (name: string, spot: number | undefined) => {
    if (spot === undefined) given.delete(name);
    else given.set(name, spot);
    update({ spots: given.size > 0 ? Object.fromEntries(given) : undefined });
  };
  return (
    <Fold title={given.size > 0 ? `Spots (${format.count(given.size)} set here)` : "Spots"}>
      <p class="note">Left empty, a spot is the price of its stock row, or else the last price in the history.</p>
      <div class="fields">
        {[...new Set([...underlyings, ...given.keys()])].map((name) => (
          <NumberField key={name} label={name} value={given.get(name)} onChange={(spot) => set(name, spot)} />
        ))}
      </div>
    </Fold>
  );
}
