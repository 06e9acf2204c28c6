import { csvLine } from "../../sdk/csv";

/** What a table cell holds. */
export type Cell = string | number | null | undefined;

/** Rows as CSV, or with a tab as text to paste into a spreadsheet. Numbers keep their full precision. */
export function delimited(rows: readonly (readonly Cell[])[], delimiter: "," | "\t" = ","): string {
  return rows.map((row) => `${csvLine(row, delimiter)}\r\n`).join("");
}

/** Saves content to the user's device. */
export function download(name: string, type: string, content: BlobPart): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}

export function fileNameOf(title: string, extension: string): string {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["tailgauge"];
  return words.join("-").slice(0, 80) + extension;
}

/** Saves rows as a CSV file named after a title. The byte-order mark makes Excel read it as UTF-8. */
export function downloadCsv(title: string, rows: readonly (readonly Cell[])[]): void {
  download(fileNameOf(title, ".csv"), "text/csv", `\ufeff${delimited(rows)}`);
}

/** Puts text on the clipboard, and reports whether the browser allowed it. */
export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}
