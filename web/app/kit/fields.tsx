import type { ComponentChildren } from "preact";
import { useEffect, useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { editable, parseNumber } from "./format";
import { type Explained, explanation, Term } from "./term";

interface Labelled extends Explained {
  label: string;
  /** A line under the control. */
  note?: ComponentChildren;
}

/** A label over a control. The child is given the id of the label, for aria-labelledby. */
export function Field(props: Labelled & { children: (labelId: string) => ComponentChildren }) {
  const id = useId();
  return (
    <div class="field">
      <span class="field-label" id={id}>
        <Term hint={explanation(props)}>{props.label}</Term>
      </span>
      {props.children(id)}
      {props.note && <span class="note">{props.note}</span>}
    </div>
  );
}

export interface NumberProps {
  value: number | undefined;
  /** Gets undefined for an emptied field, unless the field is required. */
  onChange: (value: number | undefined) => void;
  required?: boolean;
  min?: number;
  max?: number;
  whole?: boolean;
  /** Waits for Enter or for the field to be left, where a half-typed value would take the field away. */
  onLeave?: boolean;
  /** The value is a fraction, shown and typed as a percentage. */
  percent?: boolean;
  unit?: string;
  placeholder?: string;
}

const typingPause = 450;
const tidy = (x: number) => Number(x.toPrecision(15));

function readTyped(text: string, props: NumberProps): { value?: number; problem?: string } {
  const { min = -Infinity, max = Infinity, percent } = props;
  const shown = (x: number) => editable(percent ? x * 100 : x);
  if (text.trim() === "") return props.required ? { problem: "Enter a number." } : {};
  const value = percent ? tidy(parseNumber(text.replace("%", "")) / 100) : parseNumber(text);
  if (Number.isNaN(value)) return { problem: "This is not a number." };
  if (props.whole && !Number.isInteger(value)) return { problem: "Enter a whole number." };
  if (value < min) return { problem: `The least is ${shown(min)}.` };
  if (value > max) return { problem: `The most is ${shown(max)}.` };
  return { value };
}

/** A bare number input. It reports a valid value after a pause in typing, on Enter and on leaving. */
export function NumberInput(props: NumberProps & { labelId?: string; label?: string }) {
  const [draft, setDraft] = useState<string>();
  const [problem, setProblem] = useState<string>();
  const latest = useRef(props);
  latest.current = props;
  const problemId = useId();

  const commit = (text: string) => {
    const typed = readTyped(text, latest.current);
    setProblem(typed.problem);
    if (!typed.problem && typed.value !== latest.current.value) latest.current.onChange(typed.value);
    return !typed.problem;
  };
  const finish = () => draft !== undefined && commit(draft) && setDraft(undefined);
  useEffect(() => {
    if (draft === undefined || props.onLeave) return;
    const timer = setTimeout(commit, typingPause, draft);
    return () => clearTimeout(timer);
  }, [draft]);
  useLayoutEffect(() => {
    // A value set from elsewhere replaces whatever was being typed. A later effect could also wipe what is typed next.
    setDraft((text) => (text !== undefined && readTyped(text, props).value === props.value ? text : undefined));
    setProblem(undefined);
  }, [props.value]);

  const unit = props.percent ? "%" : props.unit;
  const current = props.value === undefined ? "" : editable(props.percent ? props.value * 100 : props.value);
  return (
    <div class="field">
      <div class="with-unit">
        <input
          class="input"
          type="text"
          autocomplete="off"
          inputMode={(props.min ?? -1) >= 0 ? "decimal" : undefined}
          aria-label={props.label}
          aria-labelledby={props.labelId}
          aria-invalid={Boolean(problem)}
          aria-describedby={problem && problemId}
          placeholder={props.placeholder}
          style={unit && { paddingRight: `calc(${unit.length}ch + 18px)` }}
          value={draft ?? current}
          onInput={(event) => setDraft(event.currentTarget.value)}
          onBlur={finish}
          onKeyDown={(event) => event.key === "Enter" && finish()}
        />
        {unit && <span>{unit}</span>}
      </div>
      {problem && (
        <span class="field-problem" id={problemId} role="alert">
          {problem} {current && `Still using ${current}.`}
        </span>
      )}
    </div>
  );
}

export function NumberField({ label, term, hint, note, ...input }: Labelled & NumberProps) {
  return <Field {...{ label, term, hint, note }}>{(id) => <NumberInput {...input} labelId={id} />}</Field>;
}

interface SliderProps extends Labelled {
  value: number;
  min: number;
  max: number;
  step: number;
  onChange: (value: number) => void;
}

/** A slider beside a number input, which also takes values beyond the slider's ends. */
export function SliderField({ value, min, max, step, onChange, ...labelled }: SliderProps) {
  return (
    <Field {...labelled}>
      {(id) => (
        <div class="slider">
          <input
            type="range"
            aria-labelledby={id}
            {...{ min, max, step, value }}
            onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
          />
          <NumberInput required labelId={id} value={value} onChange={(typed) => onChange(typed ?? value)} />
        </div>
      )}
    </Field>
  );
}

/** A choice: a value that is its own label, or a value with one. */
export type Option<Value> = Value | { value: Value; label: string };

interface ChoiceProps<Value> extends Labelled {
  value: Value;
  options: readonly Option<Value>[];
  onChange: (value: Value) => void;
}

export const labelledOptions = <Value extends string | number>(options: readonly Option<Value>[]) =>
  options.map((option) => (typeof option === "object" ? option : { value: option, label: String(option) }));

export function SelectField<Value extends string | number>({ value, options, onChange, ...rest }: ChoiceProps<Value>) {
  const choices = labelledOptions(options);
  // A value from a link or a saved workspace may be none of the choices; showing another would mislead.
  if (!choices.some((choice) => choice.value === value)) choices.push({ value, label: String(value) });
  return (
    <Field {...rest}>
      {(id) => (
        <select
          class="input"
          aria-labelledby={id}
          value={String(value)}
          onChange={(event) => onChange(choices[event.currentTarget.selectedIndex]?.value ?? value)}
        >
          {choices.map((choice) => (
            <option key={choice.value} value={String(choice.value)}>
              {choice.label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

/** A few choices side by side, with no visible label: for a panel's actions, or inside a Field. */
export function Segments<Value extends string | number>({ label, value, options, onChange }: ChoiceProps<Value>) {
  const name = useId();
  return (
    <div class="segments" role="radiogroup" aria-label={label}>
      {labelledOptions(options).map((choice) => (
        <label key={choice.value}>
          <input type="radio" name={name} checked={choice.value === value} onChange={() => onChange(choice.value)} />
          {choice.label}
        </label>
      ))}
    </div>
  );
}

export function SegmentsField<Value extends string | number>(props: ChoiceProps<Value>) {
  return <Field {...props}>{() => <Segments {...props} />}</Field>;
}

interface TextProps extends Labelled {
  value: string | undefined;
  onChange: (value: string | undefined) => void;
  min?: string;
  max?: string;
}

/** An ISO date, or undefined when empty. */
export function DateField({ value, onChange, min, max, ...labelled }: TextProps) {
  return (
    <Field {...labelled}>
      {(id) => (
        <input
          class="input"
          type="date"
          aria-labelledby={id}
          {...{ min, max }}
          value={value ?? ""}
          // While a year is being typed, browsers report the years 2, 20 and 202.
          onChange={({ currentTarget }) =>
            currentTarget.value.startsWith("0") || onChange(currentTarget.value || undefined)
          }
        />
      )}
    </Field>
  );
}

export function Checkbox(props: { checked: boolean; onChange: (on: boolean) => void; children: ComponentChildren }) {
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={props.checked}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      <span>{props.children}</span>
    </label>
  );
}
