// The engine's messages name request fields, which suits programs and the command line. The page has controls instead.

const unknownSeries = /^Unknown (?:factor|series) (".*?")\./;

/** Whether a message is about a position whose series is not among the data. */
export const lacksHistory = (message: string) =>
  unknownSeries.test(message) || message.includes("which the data lacks");

/** Remedies that read differently on the page, most often because buttons beside the message offer them. */
const remedies: [RegExp, string][] = [
  [/Set "dateOrder" to \w+ or \w+\./, "Which is it?"],
  [/Choose another "dateOrder"/, "Choose another order"],
  [/set "dateOrder" to leave/, "choose an order to leave"],
  [/Set "decimal" to point or comma\./, "Does the file use a decimal point or a decimal comma?"],
  [/check "decimal"/, "choose its decimal mark"],
  [/set "delimiter"/, "choose its separator"],
  [/set "dateColumn" to none/, "read it without dates"],
  [/Set "repeats" to keep (.+), or "kind" to losses/, "Keep $1, or read the values as losses"],
  [/Set "table" for another/, "Choose another in the Data view"],
  [/Set "placeholders" to values to keep zeros/, "To keep zeros, change Placeholders in the Data view"],
  [/state the "kind"/, "if it is wrong, change it in the Data view"],
  [/, a period without that row, or another "kind" if these are not prices/, ", or a period without that row"],
  [/set "kind" to percent-returns/, "say so in the Data view"],
  [/set "kind" to (\w+)/, "mark it as $1 in the Data view"],
  [/set "kind"/, "change what they hold in the Data view"],
  [/Name one in "(?:portfolio|columns)"(?:, or give "\*" to sum them all)?\./, "Which one do you want?"],
  [/Set "units" to money or shares\./, "Are they money or shares?"],
  [/set "units"/, "say so under Holdings"],
  [/give amounts with "units": "money"/, "choose Money under Holdings"],
  [/as "weights", with "units": "shares"/, "as Shares in the Portfolio view"],
  [/ Set "negate" to turn it round\./, ""],
  [/ Name fewer in "series"\./, ""],
  [/in "spots"/, "under Spots"],
  [/has the expiry ""\..*/, "needs an expiry date."],
  [/(which the data lacks\.) Did you mean.*/, "$1 Add its history, or choose a series to stand for it."],
  [/^"(?:moment|kappa|upper|lower)Orders?"/, "The order of a ratio"],
  [/Use evt there/, "Use the extreme-value model there"],
  [unknownSeries, "No history is open for $1."],
];

const controls = new Map([
  ["asOf", "Valuation date"],
  ["confidence", "Confidence"],
  ["days", "Test days"],
  ["decay", "Decay"],
  ["dv01", "DV01"],
  ["from", "History: From"],
  ["horizon", "Horizon"],
  ["last", "Window"],
  ["outcome", "Outcome"],
  ["paths", "Paths"],
  ["rate", "Interest rate"],
  ["refitEvery", "Refit every"],
  ["testFrom", "First day"],
  ["testTo", "Last day"],
  ["to", "History: To"],
  ["value", "Value"],
  ["volatility", "Volatility"],
  ["window", "Window"],
]);

/** A quoted word where the engine puts a field. After "has", "reads" and the like, it is a cell of the user's file. */
const quotedField = /(?<=^|\. |\b(?:[Ss]et|[Uu]se|in|and|or|but|so|with|after|Widen|field|\d,) )"(\w+)"/g;

/** An engine message, speaking of the page's controls. */
export function inPageWords(message: string): string {
  const reworded = remedies.reduce((text, [remedy, words]) => text.replace(remedy, words), message);
  return reworded.replace(quotedField, (quoted, field) => (controls.has(field) ? `“${controls.get(field)}”` : quoted));
}
