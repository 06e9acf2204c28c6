import { DecodeError } from "./decode-error";

const western = "windows-1252";
/** Go reads these itself; Node's decoder gets Windows-1252's euro sign wrong. */
const readByGo = ["utf-8", "utf-16le", "utf-16be", western];

/** Words that head market data, in the code pages that they would come in. */
const headings: Record<string, RegExp> = {
  gbk: /日期|收盘|开盘|价格|时间|代码|净值|成交|涨跌/g,
  shift_jis: /日付|終値|始値|価格|年月日|基準|銘柄|出来高|日時/g,
  "euc-kr": /날짜|일자|종가|시가|거래량|종목/g,
  big5: /日期|收盤|開盤|價格|時間|成交|漲跌/g,
  "windows-1251": /дата|цена|закр|откр|курс|объ[её]м|значение/gi,
  "windows-1250": /zamknięci|najwyższ|najniższ|wartość|ilość|otevř|uzavř|závěr|změna|[ -]paź/gi,
  "windows-1254": /kapanış|açılış|şimdi|düşük|değer|şub|ağu/gi,
};

/** Leaves the content to Go where Go can read it, and otherwise gives it as UTF-8. */
export function decodeText(
  name: string,
  content: Uint8Array,
  asked?: string,
): { content: Uint8Array; decodedFrom?: string } {
  const encoding = asked ? canonical(name, asked) : guessEncoding(content);
  if (readByGo.includes(encoding)) {
    if (!asked || asked.toLowerCase() === encoding) return { content };
    if (encoding === western) return { content: encode(decodeWestern(content)), decodedFrom: encoding };
  }
  return { content: encode(new TextDecoder(encoding).decode(content)), decodedFrom: encoding };
}

/** UTF-16 shows by its mark, or by the zero beside the sign that opens markup. */
function wideEncoding([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : undefined;
}

/** The start of a file, good enough to see its ASCII. */
export function openingOf(content: Uint8Array): string {
  return new TextDecoder(wideEncoding(content)).decode(content.subarray(0, 8192));
}

/** Decodes markup. Its own word on its encoding counts only where the bytes are not UTF-8: exporters get it wrong. */
export function wholeText(name: string, content: Uint8Array, asked?: string): string {
  const guessed = wideEncoding(content) ?? (asked ? canonical(name, asked) : guessEncoding(content));
  const stated = /(?:charset|encoding)=["']?((?!utf)[\w-]+)/i.exec(openingOf(content))?.[1];
  if (stated && !asked && !guessed.startsWith("utf") && !/1252|8859-1$|latin1/i.test(stated)) {
    const text = strictly(stated, content);
    if (text) return text;
  }
  return guessed === western ? decodeWestern(content) : new TextDecoder(guessed).decode(content);
}

const encode = (text: string) => new TextEncoder().encode(text);

const decodeWestern = (content: Uint8Array) => new TextDecoder(western).decode(content).replaceAll("\u0080", "€");

const windowsNames: Record<string, string> = { cp932: "shift_jis", cp936: "gbk", cp949: "euc-kr", cp950: "big5" };

function canonical(name: string, asked: string): string {
  try {
    return new TextDecoder(windowsNames[asked.toLowerCase()] ?? asked).encoding;
  } catch {
    const choices = [...readByGo, ...Object.keys(headings)];
    const message = `Unknown encoding ${JSON.stringify(asked)}. The usual ones are ${choices.join(", ")}.`;
    throw Object.assign(new DecodeError("bad-request", name, message), { field: "encoding", choices });
  }
}

/** Numbers and dates are ASCII in every code page, so a wrong guess can garble names, but not values. */
function guessEncoding(content: Uint8Array): string {
  const sample = foreignLines(content);
  if (sample.length === 0 || isBinaryOrWide(content) || isMostlyUtf8(sample)) return "utf-8";
  const texts = new Map(Object.keys(headings).map((encoding) => [encoding, strictly(encoding, sample)]));
  let best = { encoding: "", words: 0 };
  for (const [encoding, pattern] of Object.entries(headings)) {
    const words = texts.get(encoding)?.match(pattern)?.length ?? 0;
    if (words > best.words) best = { encoding, words };
  }
  return best.encoding || guessByShape(sample, texts);
}

function isBinaryOrWide(content: Uint8Array): boolean {
  const head = content.subarray(0, 512);
  const start = String.fromCharCode(...head.subarray(0, 4));
  return (
    head.filter((byte) => byte === 0).length > 4 ||
    /^(\xff\xfe|\xfe\xff|%PDF|\xd0\xcf|\x89PNG|\xff\xd8|.\x8b|\xef\xbb\xbf)/s.test(start)
  );
}

/** The first lines that are not pure ASCII. */
function foreignLines(content: Uint8Array): Uint8Array {
  const longest = 16384;
  const bytes: number[] = [];
  const endsLine = (at: number) => content[at] === 10 || content[at] === 13;
  for (let at = nextForeign(content, 0); at < content.length && bytes.length < longest; at = nextForeign(content, at)) {
    const earliest = Math.max(0, at - 200);
    while (at > earliest && !endsLine(at - 1)) at--;
    // A cut at an ASCII sign cannot fall inside a character.
    for (; at < content.length && !endsLine(at) && (bytes.length < longest || (content[at] ?? 0) >= 0x30); at++) {
      bytes.push(content[at] ?? 0);
      if (bytes.length > 2 * longest) break;
    }
    bytes.push(10);
  }
  return Uint8Array.from(bytes);
}

function nextForeign(content: Uint8Array, from: number): number {
  let at = from;
  while (at < content.length && (content[at] as number) < 0x80) at++;
  return at;
}

function isMostlyUtf8(sample: Uint8Array): boolean {
  const foreign = new TextDecoder().decode(sample).match(/\P{ASCII}/gu) ?? [];
  return 4 * foreign.filter((letter) => letter === "\ufffd").length <= foreign.length;
}

function strictly(encoding: string, bytes: Uint8Array): string {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return "";
  }
}

/** Accents come singly among ASCII letters, Cyrillic in words of mostly small letters, and Asian scripts in pairs of bytes. */
function guessByShape(sample: Uint8Array, texts: Map<string, string>): string {
  const runs = String.fromCharCode(...sample).match(/[\x80-\xff]+/g) ?? [];
  const high = runs.join("");
  const share = (pattern: RegExp) => (high.match(pattern)?.length ?? 0) / high.length;
  const japanese = /[\u3041-\u30ff\u4e00-\u9fff]{2}/.test(texts.get("shift_jis") ?? "");
  if (japanese && share(/[\x81-\x9f]/g) > 0.35) return "shift_jis";
  if (runs.filter((run) => run.length > 2).join("").length < high.length / 2) {
    return /[a-zóę][łąśźť][a-z]|[a-z]ż|[ŁŚŻ][a-zó]/.test(texts.get("windows-1250") ?? "") ? "windows-1250" : western;
  }
  if (!texts.get("gbk") || (share(/[\xc0-\xff]/g) > 0.97 && share(/[\xe0-\xff]/g) > 0.6)) return "windows-1251";
  // A few Chinese characters may all decode as Hangul, but seldom as its common syllables.
  const korean = texts.get("euc-kr") ?? "";
  const likely =
    /[가국금기대리성스시이일자전주지코한화]/.test(korean) || new Set(korean.match(/\p{Script=Hangul}/gu)).size > 7;
  return likely && /^[\p{ASCII}\p{Script=Hangul}]+$/u.test(korean) ? "euc-kr" : "gbk";
}
