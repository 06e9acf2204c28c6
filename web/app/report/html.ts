// Turns a drawn report into a document that stands alone. Text goes from node to node and is never parsed as markup.
import type { Draft } from "./compose";

/** Even if something did slip through as markup, it could neither run nor load anything. */
const policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

/** What has no meaning on paper. */
const controls = [
  ".button, .link, .reproduce, .readout, .progress, .backtest-bar, .fold:not([open]), .check:not(:has(:checked))",
  '.legend [aria-pressed="false"], input[type=checkbox], input[type=range], .table-scroll ~ .row:has(> .button)',
].join();

/** A note's sentence about working a chart. */
const invitation = /\s*\b(Drag|Pick) [^.]*(zoom|legend)[^.]*\./;

export function asHtml({ element, title }: Draft): string {
  fitTables(element);
  const copy = element.cloneNode(true) as HTMLElement;
  replaceEach(element, copy, ".chart:has(canvas)", pictureOf);
  replaceEach(element, copy, ".segments", (group) => textOf(group.querySelector("label:has(:checked)")?.textContent));
  replaceEach(element, copy, ":not(.segments *):is(select, input.input)", (field) => textOf(entryOf(field)));
  for (const control of copy.querySelectorAll(controls)) control.remove();
  for (const button of copy.querySelectorAll("button")) {
    const words = made("span", { className: `report-words ${button.className}` });
    words.append(...button.childNodes);
    button.replaceWith(words);
  }
  for (const note of copy.querySelectorAll(".panel-head > .note:not(:has(*))")) {
    note.textContent = note.textContent.replace(invitation, "");
  }
  for (const emptied of copy.querySelectorAll(".panel:empty, .row:empty")) emptied.remove();
  for (const stop of copy.querySelectorAll("[tabindex]")) stop.removeAttribute("tabindex");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=1040">
${made("title", { textContent: `${title} · Tailgauge report` }).outerHTML}
<style>${pageStyles()}</style>
</head>
<body>${copy.innerHTML}</body>
</html>
`;
}

function made<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, properties: Partial<HTMLElementTagNameMap[Tag]>) {
  return Object.assign(document.createElement(tag), properties);
}

const textOf = (text?: string | null) => made("span", { className: "report-value", textContent: text ?? "" });

function entryOf(field: Element): string | undefined {
  if (field instanceof HTMLSelectElement) return field.selectedOptions[0]?.text;
  const { value, placeholder } = field as HTMLInputElement;
  return value || placeholder || "–";
}

/** A clone has neither a canvas's pixels nor a field's value, so each stand-in is made from the original. */
function replaceEach(original: Element, copy: Element, selector: string, standIn: (from: Element) => Node): void {
  const twins = copy.querySelectorAll(selector);
  for (const [i, from] of original.querySelectorAll(selector).entries()) twins[i]?.replaceWith(standIn(from));
}

function pictureOf(chart: Element): Node {
  const alt = chart.getAttribute("aria-label")?.replace(/ Arrow keys[^.]*\.$/, "");
  return made("img", { className: "report-chart", alt, src: chart.querySelector("canvas")?.toDataURL() });
}

/** Paper does not scroll, so a table that is too wide is shrunk. */
function fitTables(report: Element): void {
  for (const scroller of report.querySelectorAll(".table-scroll")) {
    const share = scroller.clientWidth / scroller.scrollWidth;
    if (share < 1) scroller.querySelector("table")?.style.setProperty("zoom", String(0.97 * share));
  }
}

/** The page's own rules. Those of a browser extension are not readable, and not wanted. */
function pageStyles(): string {
  const own = [...document.styleSheets].filter((sheet) => document.head.contains(sheet.ownerNode));
  return own.flatMap((sheet) => readable(sheet).map((rule) => rule.cssText)).join("\n");
}

function readable(sheet: CSSStyleSheet): CSSRule[] {
  try {
    return [...sheet.cssRules];
  } catch {
    return [];
  }
}
