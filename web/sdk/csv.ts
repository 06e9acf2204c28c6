/** What a table cell holds. */
export type Cell = string | number | boolean | null | undefined;

/** Spreadsheets run text that starts like a formula; an apostrophe in front keeps it text. */
function inert(cell: Cell): string {
  if (typeof cell === "number") return Number.isFinite(cell) ? String(cell) : "";
  const text = String(cell ?? "");
  return /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(text) ? `'${text}` : text;
}

/** A row of CSV, or with a tab, of text to paste into a spreadsheet. Numbers keep their full precision. */
export function csvLine(cells: readonly Cell[], delimiter: "," | "\t" = ","): string {
  const quoted = (text: string) => (/[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return cells.map((cell) => quoted(inert(cell))).join(delimiter);
}
