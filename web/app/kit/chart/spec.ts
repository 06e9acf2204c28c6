import type { Colour } from "../colour";
import type { Format } from "../format";

export type Numbers = ArrayLike<number | null | undefined>;

export interface Trace {
  label: string;
  /** Null or NaN leaves a gap. For a band, the lower edge. */
  y: Numbers;
  /** The trace's own horizontal coordinates, in any order, where they are not the axis's. */
  x?: ArrayLike<number>;
  kind?: "line" | "steps" | "area" | "bars" | "points" | "band";
  /** A band's upper edge. */
  upper?: Numbers;
  /** Takes this model's colour. */
  model?: string;
  colour?: Colour;
  dashed?: boolean;
  /** A line's width or a point's diameter, in pixels. */
  width?: number;
  /** Off until the user picks it in the legend. */
  hidden?: boolean;
}

export interface Axis {
  label: string;
  /** For the read-out and the table, and, less trailing zeros, the ticks. */
  format?: Format;
  log?: boolean;
  min?: number;
  max?: number;
}

/** The horizontal axis gives the traces their coordinates by one of values, dates and categories; else 1, 2, 3… */
export interface HorizontalAxis extends Axis {
  values?: ArrayLike<number>;
  dates?: readonly string[];
  categories?: readonly string[];
}

/** A labelled rule across the plot, at an x or at a y. */
export interface Marker {
  x?: number;
  y?: number;
  label?: string;
  colour?: Colour;
}

export interface ChartSpec {
  x: HorizontalAxis;
  y: Axis;
  traces: readonly Trace[];
  markers?: readonly Marker[];
  height?: number;
}

/** A trace whose look is settled. */
export type Styled = Trace & Required<Pick<Trace, "kind" | "colour">>;
