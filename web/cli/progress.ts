import type { Progress } from "../sdk/node";

const showAfterMs = 300;
const redrawEveryMs = 80;

interface Terminal {
  columns?: number;
  write(text: string): unknown;
}

/** A one-line bar, which appears only once the work has proved slow. */
export function progressBar(terminal: Terminal, now = () => performance.now()) {
  const began = now();
  let drawn: number | undefined;
  return {
    update({ done, total }: Progress): void {
      const time = now();
      if (done === 0 || time - began < showAfterMs || time - (drawn ?? 0) < redrawEveryMs) return;
      drawn = time;
      const width = Math.max(5, Math.min(40, (terminal.columns || 80) - 24));
      const bar = "█".repeat(Math.round((width * done) / total)).padEnd(width, "░");
      // The first units include the start-up, and would give a wild estimate.
      const left = done < total / 10 ? "" : `, ${Math.ceil(((time - began) * (total - done)) / done / 1000)} s left`;
      terminal.write(`\r${bar} ${Math.floor((100 * done) / total)}%${left}\x1b[K`);
    },
    clear(): void {
      if (drawn !== undefined) terminal.write("\r\x1b[K");
    },
  };
}
