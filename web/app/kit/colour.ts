/** A colour of the theme: one with a meaning, or the nth hue of the colour-blind-safe palette. */
export type Colour = "accent" | "ink" | "muted" | "faint" | "good" | "caution" | "bad" | number;

export const hues = 15;

export const cssColour = (colour: Colour) =>
  typeof colour === "number" ? `var(--hue-${colour % hues})` : `var(--${colour})`;
