import { Button, Fold, SelectField, SliderField } from "../../kit";
import { initialValues, type List, lawOf, laws, placing, type Scalar, type Slider, type Values } from "./laws";

interface Props {
  values: Values;
  update: (patch: Partial<Values>) => void;
}

export function LawControls({ values, update }: Props) {
  const { summary, sliders = [], rare, terms } = lawOf(values.type);
  const control = ({ name, ...slider }: Slider<Scalar>) => (
    <SliderField key={name} {...slider} value={values[name]} onChange={(value) => update({ [name]: value })} />
  );
  return (
    <>
      <SelectField
        label="Law"
        note={summary}
        value={values.type}
        options={[...laws].map(([value, { label }]) => ({ value, label }))}
        onChange={(type) => update({ type })}
      />
      {sliders.map(control)}
      {terms && <Terms {...{ terms, values, update }} />}
      {placing.map(control)}
      {rare && (
        <Fold title="More terms" open={rare.some(({ name }) => values[name] !== 0)}>
          {rare.map(control)}
        </Fold>
      )}
    </>
  );
}

const mostTerms = 12;

function Terms({ terms, values, update }: Props & { terms: Slider<List>[] }) {
  const count = Math.max(...terms.map(({ name }) => values[name].length));
  const list = (name: List) => Array.from({ length: count }, (_, i) => Number(values[name][i] ?? 0));
  const changeAll = (change: (entries: number[], name: List) => number[]) =>
    update(Object.fromEntries(terms.map(({ name }) => [name, change(list(name), name)])));
  return (
    <>
      {Array.from({ length: Math.min(count, mostTerms) }, (_, i) => (
        <fieldset key={i} class="calculator-term stack tight">
          <legend>Term {i + 1}</legend>
          {terms.map(({ name, ...slider }) => (
            <SliderField
              key={name}
              {...slider}
              value={list(name)[i] ?? 0}
              onChange={(value) => update({ [name]: list(name).with(i, value) })}
            />
          ))}
        </fieldset>
      ))}
      <div class="row">
        <Button
          icon="plus"
          disabled={count >= mostTerms}
          onClick={() => changeAll((entries, name) => [...entries, initialValues[name][0] ?? 0])}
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
