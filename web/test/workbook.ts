// Writes small .xlsx files for the tests.
import { strToU8, zipSync } from "fflate";

/** An object is a cell as written: its attributes, and its value. */
type Cell = string | number | Date | null | { with: string; value: string | number };

const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

export function workbook(sheets: Record<string, Cell[][]>, { from1904 = false } = {}): Uint8Array {
  const names = Object.keys(sheets);
  const each = (write: (name: string, n: number) => string) => names.map((name, i) => write(name, i + 1)).join("");
  const tabs = each((name, n) => `<sheet name="${name}" sheetId="${n}" r:id="r${n}"/>`);
  const links = each((_, n) => `<Relationship Id="r${n}" Type="${relations}/worksheet" Target="worksheets/${n}.xml"/>`);
  const parts: Record<string, string> = {
    "xl/workbook.xml": `<workbook xmlns:r="${relations}"><workbookPr date1904="${from1904}"/><sheets>${tabs}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${links}<Relationship Id="s" Type="${relations}/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml": `<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="31"/></cellXfs></styleSheet>`,
  };
  for (const [i, rows] of Object.values(sheets).entries()) {
    const cells = (row: Cell[], r: number) =>
      row.map((cell, c) => cellXml(cell, `${String.fromCharCode(65 + c)}${r + 1}`, from1904)).join("");
    const data = rows.map((row, r) => `<row r="${r + 1}">${cells(row, r)}</row>`).join("");
    parts[`xl/worksheets/${i + 1}.xml`] = `<worksheet><sheetData>${data}</sheetData></worksheet>`;
  }
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}

function cellXml(cell: Cell, address: string, from1904: boolean): string {
  if (cell === null) return "";
  if (typeof cell === "number") return `<c r="${address}"><v>${cell}</v></c>`;
  if (typeof cell === "string") {
    return `<c r="${address}" t="inlineStr"><is><t>${cell.replaceAll("<", "&lt;")}</t></is></c>`;
  }
  if ("with" in cell) return `<c r="${address}" ${cell.with}><v>${cell.value}</v></c>`;
  const dayZero = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  return `<c r="${address}" s="1"><v>${(cell.getTime() - dayZero) / 864e5}</v></c>`;
}
