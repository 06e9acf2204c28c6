import { useContext, useState } from "preact/hooks";
import { Button } from "./button";
import { count } from "./format";
import { Paper, paperRows } from "./paper";

/** Cuts a long list into pages: the range to show, and the controls, which are absent for a single page. */
export function usePages(length: number, onScreen: number, what: string) {
  const size = useContext(Paper) ? paperRows : onScreen;
  const [wanted, setPage] = useState(0);
  const last = Math.max(0, Math.ceil(length / size) - 1);
  const page = Math.min(wanted, last);
  const start = page * size;
  const end = Math.min(length, start + size);
  const step = (text: string, to: number) => (
    <Button kind="quiet" label={`${text} page of ${what}`} disabled={to === page} onClick={() => setPage(to)}>
      {text}
    </Button>
  );
  const pager = last > 0 && (
    <div class="row pager">
      <span class="note" role="status">
        {count(start + 1)}–{count(end)} of {count(length)}
      </span>
      <div>
        {step("First", 0)}
        {step("Previous", Math.max(0, page - 1))}
        {step("Next", Math.min(last, page + 1))}
        {step("Last", last)}
      </div>
    </div>
  );
  return { start, end, pager, showRow: (row: number) => setPage(Math.floor(row / size)) };
}
