/** Filled in by build/embed.ts: the style sheet, and the name of the script that holds the engine. */
declare const EMBED: { styles: string; engine: string };
