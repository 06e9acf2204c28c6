import type { LawInfo, LawParameter } from "tailgauge";
import { Button, Fold, SelectField, SliderField } from "../../kit";
import { isList, placing, type Values } from "./laws";

interface Props {
  values: Values;
  update: (patch: Partial<Values>) => void;
}

function Slider({ of, ...field }: { of: LawParameter; value: number; onChange: (value: number) => void }) {
  const [min = 0, max = 1, step = 0.01] = of.slider;
  return <SliderField label={of.label} hint={of.hint} {...{ min, max, step }} {...field} />;
}

export function LawControls({ laws, values, update }: Props & { laws: readonly LawInfo[] }) {
  const { summary, parameters = [] } = laws.find(({ type }) => type === values.type) ?? {};
  const [terms, rare] = [parameters.filter(isList), parameters.filter((p) => p.rare)];
  const control = (of: LawParameter) => (
    <Slider key={of.name} of={of} value={Number(values[of.name])} onChange={(value) => update({ [of.name]: value })} />
  );
  return (
    <>
      <SelectField
        label="Law"
        note={summary}
        value={values.type}
        options={laws.map(({ type, label }) => ({ value: type, label }))}
        onChange={(type) => update({ type })}
      />
      {parameters.filter((p) => !isList(p) && !p.rare).map(control)}
      {terms.length > 0 && <Terms {...{ terms, values, update }} />}
      {placing.map(control)}
      {rare.length > 0 && (
        <Fold title="More terms" open={rare.some(({ name }) => values[name] !== 0)}>
          {rare.map(control)}
        </Fold>
      )}
    </>
  );
}

const mostTerms = 12;

function Terms({ terms, values, update }: Props & { terms: LawParameter[] }) {
  const saved = ({ name }: LawParameter) => values[name] as number[];
  const count = Math.max(...terms.map((term) => saved(term).length));
  const list = (term: LawParameter) => Array.from({ length: count }, (_, i) => Number(saved(term)[i] ?? 0));
  const changeAll = (change: (entries: number[], term: LawParameter) => number[]) =>
    update(Object.fromEntries(terms.map((term) => [term.name, change(list(term), term)])));
  return (
    <>
      {Array.from({ length: Math.min(count, mostTerms) }, (_, i) => (
        <fieldset key={i} class="calculator-term stack tight">
          <legend>Term {i + 1}</legend>
          {terms.map((term) => (
            <Slider
              key={term.name}
              of={term}
              value={list(term)[i] ?? 0}
              onChange={(value) => update({ [term.name]: list(term).with(i, value) })}
            />
          ))}
        </fieldset>
      ))}
      <div class="row">
        <Button
          icon="plus"
          disabled={count >= mostTerms}
          onClick={() => changeAll((entries, term) => [...entries, term.example[0] ?? 0])}
        >
          Add a term
        </Button>
        <Button disabled={count <= 1} onClick={() => changeAll((entries) => entries.slice(0, -1))}>
          Remove the last
        </Button>
      </div>
    </>
  );
}
