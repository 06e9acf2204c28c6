// What a view is built from.
export { useApp } from "../state/context";
export type { Problem } from "../state/runs";
export { equalWeights, hasBook, type Subject } from "../state/workspace";
export { Button, CopyButton, FileButton } from "./button";
export { Chart } from "./chart/chart";
export type { Marker, Trace } from "./chart/spec";
export { type Colour, cssColour } from "./colour";
export { download } from "./export";
export {
  Checkbox,
  DateField,
  Field,
  NumberField,
  NumberInput,
  type Option,
  Segments,
  SegmentsField,
  SelectField,
  SliderField,
} from "./fields";
export type { Format } from "./format";
export * as format from "./format";
export { EditableGrid, type GridColumn } from "./grid";
export { Icon } from "./icon";
export { Badge, Empty, Fold, Notice, Panel, Stat, Stats, type Tone } from "./layout";
export { inPageWords } from "./message";
export { Outcome, ProblemNotice, Progress } from "./outcome";
export { usePages } from "./pager";
export { Paper } from "./paper";
export { recursionOf } from "./recursion";
export { Reproduce } from "./reproduce";
export { SampleButton } from "./sample-button";
export { type Column, Table } from "./table";
export { Term } from "./term";
export { useBacktest, useWindow } from "./use-backtest";
export { type Run, useRun } from "./use-run";
export { useViewData, useViewSettings } from "./use-view-state";
export { Flag, ModelName, Warnings, warningsOf } from "./warnings";
