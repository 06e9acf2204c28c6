// Where embed.js came from. A module has no currentScript, and a classic script may not mention import.meta, but a
// stack trace names the file in both.
const current = document.currentScript as HTMLScriptElement | null;
const traced = /(?:https?|file):\/\/\S+?(?=:\d+:\d+)/.exec(new Error().stack ?? "")?.[0];

export const ownUrl = current?.src || traced || document.baseURI;

export const ownNonce = (current ?? [...document.scripts].find(({ src }) => src === ownUrl))?.nonce ?? "";
